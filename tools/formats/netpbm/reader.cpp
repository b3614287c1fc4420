#include "formats/netpbm/reader.hpp"

#include <array>
#include <utility>

#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::uint32_t kMaxMaxval = 65535;

bool is_blank(std::uint8_t byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
bool is_numeral(std::uint8_t byte) { return byte >= '0' && byte <= '9'; }

/// Gray or RGB, and then alpha if `Depth` is even.
template <unsigned Depth>
void to_pixels(const std::uint8_t* samples, std::span<Pixel> pixels) {
  constexpr std::size_t kStep = Depth < 3 ? 0 : 1;
  for (Pixel& pixel : pixels) {
    pixel = Pixel{samples[0]} | Pixel{samples[kStep]} << 8 | Pixel{samples[2 * kStep]} << 16 |
            (Depth % 2 == 0 ? Pixel{samples[Depth - 1]} << 24 : kOpaqueBlack);
    samples += Depth;
  }
}

}  // namespace

void NetpbmReader::fail(const std::string& cause) const {
  throw FileError(name_, "the Netpbm picture " + cause + place(offset_ + at_, pictures_ - 1));
}

void NetpbmReader::fail_as_cut() const { fail("is cut short"); }

std::optional<std::uint8_t> NetpbmReader::peek() {
  constexpr std::size_t kStep = 4096;  // Little, since a pipe is waited for until it is full.
  if (at_ == ahead_.size()) {
    offset_ += std::exchange(at_, 0);
    ahead_.resize(kStep);
    ahead_.resize(read_(offset_, ahead_));
  }
  return ahead_.empty() ? std::nullopt : std::optional(ahead_[at_]);
}

std::uint8_t NetpbmReader::take() {
  if (!peek()) fail_as_cut();
  return ahead_[at_++];
}

void NetpbmReader::take(std::span<std::uint8_t> bytes) {
  const std::size_t known = memory_source(ahead_)(at_, bytes).value_or(0);
  at_ += known;
  if (known == bytes.size()) return;
  offset_ += std::exchange(at_, 0);
  ahead_.clear();
  const std::size_t count = read_(offset_, bytes.subspan(known));
  offset_ += count;
  if (known + count < bytes.size()) fail_as_cut();
}

/// Up to its end, which stays.
void NetpbmReader::skip_line() {
  while (peek().value_or('\n') != '\n' && peek() != '\r') take();
}

/// And comments.
void NetpbmReader::skip_blanks() {
  while (peek() == '#' || is_blank(peek().value_or(0))) {
    if (take() == '#') skip_line();
  }
}

std::uint32_t NetpbmReader::number() {
  skip_blanks();
  if (!is_numeral(peek().value_or('0'))) fail("is damaged: a number is missing");
  std::uint64_t value = take() - '0';
  while (is_numeral(peek().value_or(0))) {
    value = 10 * value + (take() - '0');
    if (value > INT32_MAX) fail("is damaged: a number is too large");
  }
  return static_cast<std::uint32_t>(value);
}

std::string NetpbmReader::word() {
  constexpr std::size_t kLongest = 32;
  skip_blanks();
  std::string text(1, static_cast<char>(take()));
  while (!is_blank(peek().value_or(' ')) && text.size() < kLongest)
    text += static_cast<char>(take());
  return text;
}

void NetpbmReader::read_pnm_header() {
  size_.width = number();
  size_.height = number();
  depth_ = kind_ == '3' || kind_ == '6' ? 3 : 1;
  maxval_ = is_bitmap() ? 1 : number();
  if (peek() == '#') skip_line();
  if (!is_blank(take())) fail("is damaged: its header has no end");
}

void NetpbmReader::read_pam_header() {
  size_ = {};
  depth_ = maxval_ = 0;
  for (std::string key; (key = word()) != "ENDHDR";) {
    if (key == "WIDTH") {
      size_.width = number();
    } else if (key == "HEIGHT") {
      size_.height = number();
    } else if (key == "DEPTH") {
      depth_ = number();
    } else if (key == "MAXVAL") {
      maxval_ = number();
    } else if (key == "TUPLTYPE") {
      while (peek() == ' ') take();
      if (peek() != '\n' && word().starts_with("CMY")) fail("has inks; convert it to RGB");
      skip_line();
    } else {
      fail("is damaged: its header has the word '" + printable(key) + "'");
    }
  }
  while (take() != '\n') {
  }
}

std::optional<Rect> NetpbmReader::next() {
  skip_blanks();
  // Anything may follow a plain picture.
  if (!peek() || (pictures_ > 0 && is_plain() && peek() != 'P')) return std::nullopt;
  ++pictures_;
  kind_ = take() == 'P' ? take() : 0;
  if (kind_ < '1' || kind_ > '7') fail("has a wrong signature");
  kind_ == '7' ? read_pam_header() : read_pnm_header();
  if (size_.empty()) fail("states no size");
  if (depth_ < 1 || depth_ > 4) fail("has a depth of " + std::to_string(depth_) + ", not 1 to 4");
  if (maxval_ < 1 || maxval_ > kMaxMaxval) fail("has a maxval that is not from 1 to 65535");
  return size_;
}

std::uint64_t NetpbmReader::raw_row_bytes() const {
  const std::uint64_t samples = std::uint64_t{size_.width} * depth_;
  return is_bitmap() ? (samples + 7) / 8 : maxval_ > 255 ? 2 * samples : samples;
}

std::uint8_t NetpbmReader::level(std::uint32_t sample) const {
  if (sample > maxval_) fail("is damaged: a sample is above its maxval");
  if (is_bitmap()) return sample == 0 ? 255 : 0;  // A bit is ink.
  return static_cast<std::uint8_t>((sample * 255 + maxval_ / 2) / maxval_);
}

void NetpbmReader::read_row() {
  row_.resize(std::size_t{size_.width} * depth_);
  if (is_plain()) {
    for (std::uint8_t& sample : row_) {
      skip_blanks();
      sample = level(is_bitmap() ? take() - unsigned{'0'} : number());  // Bits need no blanks.
    }
    return;
  }
  if (maxval_ == 255) return take(row_);
  raw_.resize(raw_row_bytes());
  take(raw_);
  for (std::size_t i = 0; i < row_.size(); ++i) {
    const int sample = is_bitmap()     ? raw_[i / 8] >> (7 - i % 8) & 1
                       : maxval_ > 255 ? raw_[2 * i] << 8 | raw_[2 * i + 1]
                                       : raw_[i];
    row_[i] = level(static_cast<std::uint32_t>(sample));
  }
}

void NetpbmReader::read(Picture& picture) {
  constexpr std::array kByDepth{to_pixels<1>, to_pixels<2>, to_pixels<3>, to_pixels<4>};
  picture.reshape(size_);
  for (std::uint32_t y = 0; y < size_.height; ++y) {
    read_row();
    kByDepth[depth_ - 1](row_.data(), {picture.at(0, y), size_.width});
  }
}

void NetpbmReader::skip() {
  if (can_seek_ && !is_plain()) {
    // To its last byte, which shows that it is whole.
    offset_ += std::exchange(at_, 0) + raw_row_bytes() * size_.height - 1;
    ahead_.clear();
    take();
  } else {
    for (std::uint32_t y = 0; y < size_.height; ++y) read_row();
  }
}

}  // namespace gifwright::tools
