#include "formats/png/splitter.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/identify.hpp"
#include "formats/source.hpp"
#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Content is read in steps, so that a length alone cannot claim memory.
constexpr std::size_t kReadStep = std::size_t{1} << 20;
constexpr std::size_t kIhdrSize = 13;
constexpr std::size_t kActlSize = 8;
constexpr std::size_t kFctlSize = 26;
constexpr std::size_t kSequenceSize = 4;
/// What a writer announces that cannot go back to fill in the count, as on a pipe.
constexpr std::uint32_t kUnknownFrameCount = UINT32_MAX;

bool is_critical(const std::string& type) { return type[0] <= 'Z'; }

bool is_animation(const std::string& type) {
  return type == "acTL" || type == "fcTL" || type == "fdAT";
}

bool allows_depth(unsigned color_type, unsigned depth) {
  const bool whole_bytes = depth == 8 || depth == 16;
  const bool packed = depth == 1 || depth == 2 || depth == 4;
  if (color_type == 0) return whole_bytes || packed;
  return color_type == 3 ? depth == 8 || packed : whole_bytes;
}

}  // namespace

void PngSplitter::fail(const std::string& cause) const {
  const bool animated = header_ && header_->frame_count > 0;
  throw FileError(name_,
                  cause + place(chunk_offset_, animated ? std::optional(pieces_) : std::nullopt));
}

void PngSplitter::read_exactly(std::span<std::uint8_t> buffer) {
  const std::size_t count = read_(offset_, buffer);
  offset_ += count;
  if (count < buffer.size()) {
    chunk_offset_ = offset_;
    fail("the PNG is cut short");
  }
}

void PngSplitter::open_chunk() {
  chunk_offset_ = offset_;
  std::array<std::uint8_t, 8> start{};
  const std::size_t count = read_(offset_, start);
  offset_ += count;
  if (count < start.size()) {
    chunk_offset_ = offset_;
    if (in_header_) fail("the PNG is cut short");
    // Every pixel may be there all the same. If not, decoding or the count of frames will tell.
    lacks_iend_ = true;
    type_ = "IEND";
    return;
  }
  length_ = big_endian(start, 0);
  type_ = as_text(start).substr(4);
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  if (length_ > INT32_MAX || !std::ranges::all_of(lower_case(type_), is_letter)) {
    fail("the PNG is damaged: no chunk starts here");
  }
}

/// Appends the content. A chunk that the picture can do without is dropped for a bad checksum.
bool PngSplitter::read_content(ByteVector& content) {
  const std::size_t start = content.size();
  std::uint32_t crc = libdeflate_crc32(0, type_.data(), type_.size());
  for (std::size_t left = length_; left > 0;) {
    const std::size_t step = std::min(left, kReadStep);
    content.resize(content.size() + step);
    const std::span part = std::span(content).last(step);
    read_exactly(part);
    crc = libdeflate_crc32(crc, part.data(), step);
    left -= step;
  }
  std::array<std::uint8_t, 4> stored{};
  read_exactly(stored);
  if (crc == big_endian(stored, 0)) return true;
  const std::string cause = "the " + type_ + " chunk has a bad checksum";
  if (is_critical(type_) || is_animation(type_)) fail("the PNG is damaged: " + cause);
  warn_(name_ + ": " + cause + " and is ignored" + place(chunk_offset_, {}));
  content.resize(start);
  return false;
}

void PngSplitter::skip_chunk() {
  if (is_critical(type_)) {
    fail("the " + type_ + " chunk is unknown or out of place");
  }
  skip_bytes(length_ + std::size_t{4});
}

void PngSplitter::skip_bytes(std::size_t count) {
  std::array<std::uint8_t, 4096> waste;  // NOLINT(*-member-init)
  for (std::size_t left = count; left > 0;) {
    const std::size_t step = std::min(left, waste.size());
    read_exactly({waste.data(), step});
    left -= step;
  }
}

bool PngSplitter::begin() {
  std::array<std::uint8_t, kPngSignature.size()> signature{};
  const std::size_t count = read_(offset_, signature);
  if (!is_png(signature)) {
    if (count > 0) warn_(name_ + ": what follows the last PNG is ignored" + place(offset_, {}));
    return false;
  }
  offset_ += count;
  header_.reset();
  control_.reset();
  sequence_ = pieces_ = 0;
  past_idat_ = ended_ = false;
  in_header_ = true;

  const auto header = std::make_shared<PngHeader>();
  open_chunk();
  read_ihdr(*header);
  header_ = header;
  for (open_chunk(); type_ != "IDAT"; open_chunk()) read_header_chunk(*header);
  in_header_ = false;
  if (header->frame_count == 0) control_ = FrameControl{{0, 0, header->width, header->height}};
  return true;
}

void PngSplitter::read_ihdr(PngHeader& header) {
  if (type_ == "CgBI") fail("this is Apple's variant of PNG; export it again as a standard one");
  if (type_ != "IHDR" || length_ != kIhdrSize) fail("the PNG does not start with an IHDR chunk");
  read_content(header.ihdr);
  header.width = big_endian(header.ihdr, 0);
  header.height = big_endian(header.ihdr, 4);
  const unsigned depth = header.ihdr[8];
  const unsigned color_type = header.ihdr[9];
  header.color.gray = color_type == 0 || color_type == 4;
  const std::string size = dimensions(header.width, header.height);
  if (header.width - 1 >= INT32_MAX || header.height - 1 >= INT32_MAX) {
    fail("the PNG's size of " + size + " is invalid");
  }
  if (color_type == 1 || color_type == 5 || color_type > 6) {
    fail("the PNG's color type " + std::to_string(color_type) + " is invalid");
  }
  if (!allows_depth(color_type, depth)) {
    fail("the PNG's bit depth " + std::to_string(depth) + " is invalid for its color type");
  }
  check_frame_size({0, 0, header.width, header.height}, limits_, name_);
}

void PngSplitter::read_header_chunk(PngHeader& header) {
  const std::array<std::pair<std::string_view, ByteVector*>, 7> kept{
      {{"PLTE", &header.plte},
       {"tRNS", &header.trns},
       {"eXIf", &header.exif},
       {"cICP", &header.color.cicp},
       {"iCCP", &header.color.iccp},
       {"gAMA", &header.color.gama},
       {"cHRM", &header.color.chrm}}};
  for (const auto& [type, content] : kept) {
    if (type_ != type || !content->empty()) continue;
    read_content(*content);
    return;
  }
  ByteVector content;
  if (type_ == "IEND") fail("the PNG has no image data: its IDAT chunk is missing");
  if (type_ == "sRGB") {
    header.color.srgb = read_content(content);
  } else if (type_ == "acTL") {
    if (length_ != kActlSize) fail("the acTL chunk has the wrong size");
    read_content(content);
    header.frame_count = big_endian(content, 0);
    header.plays = big_endian(content, 4);
  } else if (type_ == "fcTL" && header.frame_count > 0) {
    control_ = read_control();
    if (control_->rect != Rect{0, 0, header.width, header.height}) {
      fail("the first frame does not have the size of the picture");
    }
  } else {
    skip_chunk();
  }
}

void PngSplitter::check_sequence(Bytes content) {
  if (big_endian(content, 0) != sequence_++) fail("the APNG's chunks are out of sequence");
}

FrameControl PngSplitter::read_control() {
  if (length_ != kFctlSize) fail("the fcTL chunk has the wrong size");
  if (control_) fail("a frame has no image data");
  ByteVector content;
  read_content(content);
  check_sequence(content);
  const Rect rect{big_endian(content, 12), big_endian(content, 16), big_endian(content, 4),
                  big_endian(content, 8)};
  if (rect.empty() || intersect(rect, {0, 0, header_->width, header_->height}) != rect) {
    fail("a frame is empty or lies outside the picture");
  }
  if (content[24] > 2 || content[25] > 1) fail("a frame's dispose or blend operation is unknown");
  return {rect, static_cast<std::uint16_t>(big_endian(content, 20, 2)),
          static_cast<std::uint16_t>(big_endian(content, 22, 2)),
          static_cast<FrameControl::Dispose>(content[24]), content[25] == 1};
}

void PngSplitter::read_data_chunk(ByteVector& data) {
  if (type_ == "IDAT") {
    if (past_idat_) fail("an IDAT chunk stands after the first image");
    read_content(data);
    if (!control_) data.clear();  // The default image of an APNG that leaves it out.
    return;
  }
  if (!control_ || !past_idat_) fail("an fdAT chunk has no fcTL chunk before it");
  if (length_ < kSequenceSize) fail("the fdAT chunk has the wrong size");
  ByteVector content;
  read_content(content);
  check_sequence(content);
  append(data, Bytes(content).subspan(kSequenceSize));
}

void PngSplitter::end_png() {
  const std::uint32_t announced = header_->frame_count;
  const bool counted = announced > 0 && announced != kUnknownFrameCount;
  if (lacks_iend_ && (control_ || (counted && pieces_ < announced))) fail("the PNG is cut short");
  if (control_ || pieces_ == 0) fail("a frame has no image data");
  if (counted && pieces_ != announced) {
    warn_(name_ + ": the APNG announces " + count_of(announced, "frame") + " but holds " +
          std::to_string(pieces_));
  }
  std::array<std::uint8_t, 4> checksum{};  // It guards nothing, so it may be missing too.
  if (!lacks_iend_) {
    skip_bytes(length_);
    offset_ += read_(offset_, checksum);
  }
  ended_ = true;
}

std::optional<PngPiece> PngSplitter::next() {
  const bool animated = header_->frame_count > 0;
  PngPiece piece{header_, {}, {}, 0, pieces_};
  for (; !ended_; open_chunk()) {
    const bool starts_frame = animated && type_ == "fcTL";
    if ((starts_frame || type_ == "IEND") && !piece.data.empty()) {
      piece.control = std::exchange(control_, std::nullopt).value();
      if (++pieces_ > limits_.max_frames) {
        Relay(name_).check({ErrorCode::too_many_frames, "there are more frames than the limit of " +
                                                            std::to_string(limits_.max_frames)});
      }
      return piece;
    }
    if (type_ == "IEND") {
      end_png();
      break;
    }
    if (starts_frame) {
      control_ = read_control();
      past_idat_ = true;
    } else if (type_ == "IDAT" || (animated && type_ == "fdAT")) {
      if (piece.data.empty()) piece.offset = chunk_offset_;
      read_data_chunk(piece.data);
    } else {
      skip_chunk();
    }
  }
  return std::nullopt;
}

}  // namespace gifwright::tools
