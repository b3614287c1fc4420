// Why this is fast: every string in the dictionary already stands in the output, so an entry is
// just a position and a length, and decoding a code is one unconditional 16-byte copy. There are no
// prefix chains and no stack. The code width and the end of the input are settled outside the inner
// loop, and literals take the same path as strings, so its branches are almost never taken.

#include "lzw/decoder.hpp"

#include <cstring>
#include <numeric>

namespace gifwright::lzw {
namespace {

unsigned code_at(const std::uint8_t* data, std::uint64_t bit, unsigned width) {
  return load<std::uint32_t>(data + bit / 8) >> bit % 8 & ((1U << width) - 1);
}

/// Loads before it stores, because a chunk may reach from its string into the place being written.
template <std::size_t kSize>
void copy_chunk(std::uint8_t* to, const std::uint8_t* from) {
  using Vector [[gnu::vector_size(16)]] = std::uint8_t;
  for (std::size_t i = 0; i < kSize; i += sizeof(Vector)) store(to + i, load<Vector>(from + i));
}

}  // namespace

void Decoder::reset(unsigned min_code_size, std::size_t count, unsigned expected_literals,
                    std::optional<std::uint8_t> also_expected) {
  output_.clear();
  output_.resize(kLiterals + count);
  std::iota(output_.data(), output_.data() + kLiterals, std::uint8_t{0});
  position_ = kLiterals;
  end_ = kLiterals + count;
  bit_ = 0;
  min_code_size_ = min_code_size;
  saw_unexpected_literal_ = false;

  const unsigned plain = std::min({expected_literals, 256U, unsigned{clear_code(min_code_size)}});
  for (unsigned code = 0; code < plain; ++code) dictionary_[code] = {code, 1};
  for (unsigned code = plain; code < first_entry(min_code_size); ++code)
    dictionary_[code] = {code, 0};
  if (also_expected && *also_expected < clear_code(min_code_size)) {
    dictionary_[*also_expected].length = 1;
  }
  clear();
}

void Decoder::clear() {
  width_ = min_code_size_ + 1;
  defined_ = first_entry(min_code_size_);
}

/// Decodes up to `count` codes of the current width, and returns how many. It stops early at the
/// end of the output, and before any code that is not a string.
template <bool kGrowing>
std::size_t Decoder::copy_strings(const std::uint8_t* data, std::size_t count) {
  std::uint8_t* const output = output_.data();
  const std::size_t end = end_;
  const unsigned width = width_;
  const std::uint64_t last_bit = bit_ + count * width;
  std::size_t position = position_;
  std::uint64_t bit = bit_;
  unsigned defined = defined_;

  while (bit < last_bit && position < end) {
    const unsigned code = code_at(data, bit, width);
    if (kGrowing && code >= defined) [[unlikely]]
      break;
    const std::size_t length = dictionary_[code].length;
    const std::uint8_t* from = output + dictionary_[code].position;
    std::uint8_t* to = output + position;

    copy_chunk<kChunk>(to, from);
    if (length - 1 >= kChunk) [[unlikely]] {
      if (length == 0) break;
      for (std::size_t done = kChunk; done < length; done += kLongChunk) {
        copy_chunk<kLongChunk>(to + done, from + done);
      }
    }
    // The entry being defined (KwKwK) ends with the first byte just written. Copying every string's
    // last byte once more would save the branch, but makes each code wait for the store before it.
    if (kGrowing ? code + 1 == defined : from + length > to) to[length - 1] = from[0];

    if constexpr (kGrowing) {
      dictionary_[defined++] = {static_cast<std::uint32_t>(position),
                                static_cast<std::uint32_t>(length + 1)};
    }
    position += length;
    bit += width;
  }

  const std::size_t done = (bit - bit_) / width;
  position_ = position;
  bit_ = bit;
  defined_ = defined;
  return done;
}

unsigned Decoder::next_code(const CodeBuffer& data) const {
  return code_at(data.data(), bit_, width_);
}

std::optional<Decoder::Stop> Decoder::take_special_code(const CodeBuffer& data) {
  const unsigned code = next_code(data);
  if (code == clear_code(min_code_size_)) {
    bit_ += width_;
    clear();
    return std::nullopt;
  }
  if (code == end_code(min_code_size_)) return Stop::end_code;
  if (code > end_code(min_code_size_) || code >= kLiterals) return Stop::bad_code;
  saw_unexpected_literal_ = true;
  dictionary_[code].length = 1;
  return std::nullopt;
}

std::optional<Decoder::Stop> Decoder::step(const CodeBuffer& data) {
  std::size_t count = (data.size() * 8 - bit_) / width_;
  if (count == 0) return Stop::starved;

  std::size_t done = 0;
  if (defined_ == kDictionarySize) {
    done = copy_strings<false>(data.data(), count);
  } else {
    // With a minimum code size of 0 the dictionary starts past the first width, which serves one
    // code.
    const unsigned limit = std::min((1U << width_) + 1, kDictionarySize);
    count = std::min<std::size_t>(count, limit > defined_ ? limit - defined_ : 1);
    done = copy_strings<true>(data.data(), count);
    if (done > 0 && defined_ > 1U << width_) ++width_;
  }
  return done < count && position_ < end_ ? take_special_code(data) : std::nullopt;
}

Decoder::Stop Decoder::run(const CodeBuffer& data) {
  while (position_ < end_) {
    if (const std::optional<Stop> stop = step(data)) return *stop;
  }
  return Stop::complete;
}

Decoder::Ending Decoder::ending(const CodeBuffer& data) const {
  if (position_ > end_) return Ending::surplus;
  const std::uint64_t size = data.size() * 8;
  std::uint64_t bit = bit_;
  for (unsigned width = width_; bit + width <= size; width = min_code_size_ + 1) {
    const unsigned code = code_at(data.data(), bit, width);
    const bool in_last_byte = size - bit < 8;
    bit += width;
    if (code == end_code(min_code_size_)) return size - bit < 8 ? Ending::proper : Ending::surplus;
    if (code != clear_code(min_code_size_)) {
      return in_last_byte ? Ending::no_end_code : Ending::surplus;
    }
  }
  return Ending::no_end_code;
}

std::span<const std::uint8_t> Decoder::padded_symbols() {
  if (position_ < end_) std::memset(output_.data() + position_, 0, end_ - position_);
  return output_.span().subspan(kLiterals);
}

bool Decoder::starts_with_clear(const CodeBuffer& data) const {
  const unsigned width = min_code_size_ + 1;
  return data.size() * 8 >= width && code_at(data.data(), 0, width) == clear_code(min_code_size_);
}

}  // namespace gifwright::lzw
