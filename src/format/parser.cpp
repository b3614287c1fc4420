#include "format/parser.hpp"

#include <cstring>

namespace gifwright {
namespace {

static_assert(sizeof(Color) == 3, "color tables are copied as they stand in the file");

std::uint32_t word_at(Bytes bytes, std::size_t index) { return load<std::uint16_t>(&bytes[index]); }

std::size_t table_size(unsigned flags) { return flags & kHasTable ? 2U << (flags & 7) : 0; }

std::span<const Color> copy_table(Bytes bytes, TableBytes& room) {
  if (bytes.empty()) return {};
  // In C++20, memcpy() creates the colors, and returns a pointer to them.
  const void* colors = std::memcpy(room.data(), bytes.data(), bytes.size());
  return {static_cast<const Color*>(colors), bytes.size() / sizeof(Color)};
}

/// The size of the whole sub-blocks at the front of `bytes`, up to any terminator.
template <class Visit>
std::size_t walk_sub_blocks(Bytes bytes, Visit&& visit) {
  std::size_t at = 0;
  // Nearly all are full. With their size a constant, no load waits for the one before, and a copy
  // is a few vector moves.
  for (; bytes.size() - at > kMaxSubBlockSize && bytes[at] == kMaxSubBlockSize;
       at += 1 + kMaxSubBlockSize) {
    visit(bytes.subspan(at + 1, kMaxSubBlockSize));
  }
  while (at < bytes.size() && bytes[at] != 0 && bytes[at] < bytes.size() - at) {
    visit(bytes.subspan(at + 1, bytes[at]));
    at += 1U + bytes[at];
  }
  return at;
}

}  // namespace

Descriptor<Screen> parse_screen_descriptor(
    std::span<const std::uint8_t, kScreenDescriptorSize> fields) {
  const unsigned flags = fields[4];
  return {{.width = word_at(fields, 0),
           .height = word_at(fields, 2),
           .background_index = fields[5],
           .color_resolution_bits = static_cast<std::uint8_t>((flags >> 4 & 7) + 1),
           .aspect_ratio = fields[6],
           .sorted = (flags & kScreenSorted) != 0},
          table_size(flags)};
}

Descriptor<Image> parse_image_descriptor(
    std::span<const std::uint8_t, kImageDescriptorSize> fields) {
  const unsigned flags = fields[8];
  return {{.rect = {word_at(fields, 0), word_at(fields, 2), word_at(fields, 4), word_at(fields, 6)},
           .interlaced = (flags & kImageInterlaced) != 0,
           .sorted = (flags & kImageSorted) != 0},
          table_size(flags)};
}

Parser::Event Parser::next(const Input& input) {
  switch (expect_) {
    case Expect::screen: return read_screen(input);
    case Expect::block: return read_block(input);
    case Expect::extension_data: return read_extension_data(input);
    case Expect::code_size:
    case Expect::image_data: return read_image_data(input);
    case Expect::nothing: break;
  }
  return ending_;
}

void Parser::jump_to(std::uint64_t offset) {
  offset_ = offset;
  expect_ = Expect::block;
}

std::uint64_t Parser::offset_of_data(std::uint64_t index) const {
  return std::min(data_offset_ + 1 + index + index / kMaxSubBlockSize, offset_);
}

Parser::Event Parser::starve(const Input& input) {
  if (!input.closed()) return Event::need_more;
  offset_ = input.end();
  return end_with(Event::truncated);
}

Parser::Event Parser::end_with(Event event) {
  expect_ = Expect::nothing;
  return ending_ = event;
}

Parser::Event Parser::read_screen(const Input& input) {
  const Bytes bytes = input.from(offset_);
  const std::string_view signature = to_text(bytes).substr(0, kSignature89a.size());
  if (!kSignature89a.starts_with(signature) && !kSignature87a.starts_with(signature)) {
    return end_with(Event::not_gif);
  }
  constexpr std::size_t kFixed = kSignature89a.size() + kScreenDescriptorSize;
  if (bytes.size() < kFixed) return starve(input);
  const auto [screen, colors] =
      parse_screen_descriptor(bytes.first<kFixed>().last<kScreenDescriptorSize>());
  const std::size_t table_bytes = colors * sizeof(Color);
  if (bytes.size() < kFixed + table_bytes) return starve(input);

  screen_ = screen;
  screen_.version = signature == kSignature87a ? Version::gif87a : Version::gif89a;
  screen_.global_table = copy_table(bytes.subspan(kFixed, table_bytes), global_table_);
  jump_to(kFixed + table_bytes);
  return Event::screen;
}

Parser::Event Parser::read_block(const Input& input) {
  const Bytes bytes = input.from(offset_);
  if (bytes.empty()) return input.closed() ? end_with(Event::no_trailer) : Event::need_more;
  if (bytes[0] == kImageSeparator) return read_image_descriptor(input);
  if (bytes[0] != kExtensionIntroducer) {
    ++offset_;
    return end_with(bytes[0] == kTrailer ? Event::trailer : Event::stray_byte);
  }
  if (bytes.size() < 2) return starve(input);
  extension_ = {.label = bytes[1], .offset = offset_};
  extension_data_.clear();
  offset_ += 2;
  expect_ = Expect::extension_data;
  return read_extension_data(input);
}

Parser::Event Parser::read_extension_data(const Input& input) {
  const Bytes bytes = input.from(offset_);
  const std::size_t size = walk_sub_blocks(bytes, [](Bytes) {});
  // The bytes of a closed Input stay where they are, so they need no copy.
  const bool in_place = input.closed() && extension_data_.size() == 0;
  if (!in_place) extension_data_.append(bytes.first(size));
  offset_ += size;
  if (size == bytes.size() || bytes[size] != 0) return starve(input);
  extension_.sub_blocks = in_place ? bytes.first(size) : extension_data_.span();
  jump_to(offset_ + 1);
  return Event::extension;
}

Parser::Event Parser::read_image_descriptor(const Input& input) {
  const Bytes bytes = input.from(offset_);
  constexpr std::size_t kFixed = 1 + kImageDescriptorSize;
  if (bytes.size() < kFixed) return starve(input);
  const auto [image, colors] = parse_image_descriptor(bytes.subspan<1, kImageDescriptorSize>());
  const std::size_t table_bytes = colors * sizeof(Color);
  if (bytes.size() < kFixed + table_bytes) return starve(input);

  image_ = image;
  image_.local_table = copy_table(bytes.subspan(kFixed, table_bytes), local_table_);
  image_.min_code_size = 2;  // Stands if the file ends right here.
  image_.offset = offset_;
  // Growing from nothing would take a small file as long as decoding it does. Only the first image
  // reserves: a later play may have more bytes at hand, and must not allocate.
  constexpr std::size_t kFirstRoom = std::size_t{32} << 10;
  image_data_.clear();
  if (keep_image_data_ && !image_data_.data())
    image_data_.reserve(std::min(bytes.size(), kFirstRoom));
  offset_ += kFixed + table_bytes;
  data_offset_ = offset_ + 1;
  expect_ = Expect::code_size;
  return Event::image_start;
}

Parser::Event Parser::read_image_data(const Input& input) {
  if (expect_ == Expect::code_size && offset_ < input.end()) {
    image_.min_code_size = input.from(offset_++)[0];
    expect_ = Expect::image_data;
  }
  const auto keep = [this](Bytes data) {
    if (keep_image_data_) image_data_.append(data);
  };
  offset_ += walk_sub_blocks(input.from(offset_), keep);

  const Bytes rest = input.from(offset_);
  if (!rest.empty() && rest[0] == 0) {
    jump_to(offset_ + 1);
  } else if (starve(input) == Event::need_more) {
    return Event::need_more;
  } else if (!rest.empty()) {
    keep(rest.subspan(1));  // Half a sub-block still holds pixels.
  }
  image_.data = image_data_.span();
  return Event::image_end;
}

}  // namespace gifwright
