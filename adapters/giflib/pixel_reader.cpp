#include "giflib/pixel_reader.hpp"

namespace gifwright::giflib {
namespace {

/// Decoded at a time, so that the output is still in the cache when it is copied.
constexpr std::size_t kPieceSize = std::size_t{16} << 10;

}  // namespace

void PixelReader::start(unsigned min_code_size) {
  reset(min_code_size, 0);
  data_.clear();
  failure_.reset();
  taken_ = position_;
}

void PixelReader::read(InputStream& input, std::span<std::uint8_t> pixels) try {
  if (failure_) throw Error{failure_->code};
  while (!pixels.empty()) {
    if (taken_ == position_) decode(input);
    const std::size_t count = std::min(pixels.size(), position_ - taken_);
    std::memcpy(pixels.data(), &output_[taken_], count);
    taken_ += count;
    pixels = pixels.subspan(count);
  }
} catch (const Error& error) {
  failure_ = error;
  throw;
}

/// Decodes a piece, or as many pixels as come before a clear code or a stop. A stop is dealt
/// with only once those pixels have been handed out.
void PixelReader::decode(InputStream& input) {
  reuse_output();
  end_ = position_ + kPieceSize;
  output_.resize(end_ +
                 lzw::kDictionarySize);  // With the last string, which has to survive growing.
  std::optional<Stop> stop;
  do {
    stop = step(data_);
  } while (!stop && position_ < end_ && defined_ != lzw::first_entry(min_code_size_));

  if (position_ > taken_) return;
  if (stop == Stop::starved) fetch_sub_block(input);
  if (stop == Stop::end_code) throw Error{D_GIF_ERR_EOF_TOO_SOON};
  if (stop == Stop::bad_code) take_undefined_code();
}

/// Goes back to the end of what the dictionary points into.
void PixelReader::reuse_output() {
  if (defined_ == lzw::first_entry(min_code_size_)) {
    position_ = kLiterals;
    undefined_prefixes_.clear();
  } else if (defined_ == lzw::kDictionarySize) {
    const Entry last = dictionary_.back();
    position_ = std::min(position_, std::size_t{last.position} + last.length + 1);
  }
  taken_ = position_;
}

void PixelReader::fetch_sub_block(InputStream& input) {
  data_.drop_front(bit_ / 8);
  bit_ %= 8;
  const std::size_t size = input.read_byte();
  if (size == 0) throw Error{D_GIF_ERR_IMAGE_DEFECT};
  const std::size_t kept = data_.size();
  data_.reserve(kept + size);
  input.read({data_.data() + kept, size});
  data_.resize(kept + size);
}

std::optional<lzw::Code> PixelReader::read_code(InputStream& input) {
  while (data_.size() * 8 < bit_ + width_) fetch_sub_block(input);
  const unsigned code = next_code(data_);
  if (code == lzw::end_code(min_code_size_)) return std::nullopt;
  pass_code({static_cast<std::uint32_t>(position_), 0});
  if (code == lzw::clear_code(min_code_size_)) clear();
  return static_cast<lzw::Code>(code);
}

void PixelReader::pass_code(Entry new_entry) {
  bit_ += width_;
  if (defined_ == lzw::kDictionarySize) return;
  dictionary_[defined_++] = new_entry;
  if (defined_ > 1U << width_) ++width_;
}

/// giflib reads on where a browser stops, and its callers accept files that way. It takes a code
/// past the dictionary for the previous string and the index 2. The entry that extends this code is
/// a defect to use, until the dictionary has grown to hold the code.
void PixelReader::take_undefined_code() {
  constexpr std::uint8_t kMadeUpIndex = 2;
  const unsigned code = next_code(data_);
  const auto position = static_cast<std::uint32_t>(position_);
  const bool past_dictionary = code >= defined_;
  Entry& open = dictionary_[defined_ - 1];
  if (past_dictionary && open.length == 0) throw Error{D_GIF_ERR_IMAGE_DEFECT};

  std::vector<std::uint8_t> string = spell(past_dictionary ? defined_ - 1 : code);
  const auto length = static_cast<std::uint32_t>(string.size());
  if (past_dictionary) {
    string.back() = kMadeUpIndex;
    open = {position, length};
    undefined_prefixes_[defined_] = code;
  }
  std::ranges::copy(string, &output_[position_]);
  position_ += length;
  pass_code(past_dictionary ? Entry{position + length, 0} : Entry{position, length + 1});
}

std::vector<std::uint8_t> PixelReader::spell(unsigned code) const {
  std::vector<std::uint8_t> string;
  while (dictionary_[code].length == 0) {
    const auto prefix = undefined_prefixes_.find(code);
    const unsigned complete = defined_ == lzw::kDictionarySize ? defined_ : defined_ - 1;
    if (prefix == undefined_prefixes_.end() || prefix->second >= complete ||
        string.size() > undefined_prefixes_.size()) {
      throw Error{D_GIF_ERR_IMAGE_DEFECT};
    }
    string.insert(string.begin(), output_[dictionary_[code].position]);
    code = prefix->second;
  }
  const std::uint8_t* start = &output_[dictionary_[code].position];
  string.insert(string.begin(), start, start + dictionary_[code].length);
  if (string.size() >= lzw::kDictionarySize) throw Error{D_GIF_ERR_IMAGE_DEFECT};
  return string;
}

}  // namespace gifwright::giflib
