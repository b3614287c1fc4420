// The numbering and widths of GIF's LZW codes.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace gifwright::lzw {

using Code = std::uint16_t;

/// A parse: the codes of a stream in order, clear codes among them.
using Codes = std::vector<Code>;

inline constexpr unsigned kMaxWidth = 12;
inline constexpr unsigned kDictionarySize = 1U << kMaxWidth;
/// No entry has this code, since the lowest codes are literals.
inline constexpr Code kNoEntry = 0;
/// A full dictionary may be used without end, but stb_image gives up soon after this many codes.
inline constexpr unsigned kMaxCodesWhileFull = 4000;

constexpr Code clear_code(unsigned min_code_size) { return static_cast<Code>(1U << min_code_size); }
constexpr Code end_code(unsigned min_code_size) {
  return static_cast<Code>(clear_code(min_code_size) + 1);
}
constexpr Code first_entry(unsigned min_code_size) {
  return static_cast<Code>(clear_code(min_code_size) + 2);
}

/// What follows the code that fills the dictionary.
enum class WhenFull : std::uint8_t {
  clear,  ///< A clear code. Every decoder expects that.
  go_on,  ///< More codes, for as long as that saves bytes. Some decoders write past their tables.
};

/// So many codes after a clear code fill the dictionary. The first of them defines no entry.
constexpr std::size_t codes_to_fill(unsigned min_code_size) {
  return kDictionarySize - end_code(min_code_size);
}

/// The most codes that may stand between two clear codes.
constexpr std::size_t longest_segment(unsigned min_code_size, WhenFull when_full) {
  return codes_to_fill(min_code_size) + (when_full == WhenFull::go_on ? kMaxCodesWhileFull - 1 : 0);
}

/// The smallest minimum code size that the specification allows for this many symbols.
constexpr unsigned min_code_size_for(std::size_t symbols) {
  return symbols <= 4 ? 2 : static_cast<unsigned>(std::bit_width(symbols - 1));
}

/// The width of the code that follows `count` codes since the last clear code. It is wide enough
/// for the entry that is being defined, which the decoder has not seen yet.
constexpr unsigned code_width(unsigned min_code_size, std::size_t count) {
  const std::size_t highest = end_code(min_code_size) + count;
  return std::min(static_cast<unsigned>(std::bit_width(highest)), kMaxWidth);
}

/// The bits of the first `count` codes after a clear code.
constexpr std::uint64_t bits_of_codes(unsigned min_code_size, std::size_t count) {
  std::uint64_t bits = std::uint64_t{count} * (min_code_size + 1);
  for (unsigned width = min_code_size + 1; width < kMaxWidth; ++width) {
    const std::size_t narrower = (std::size_t{1} << width) - end_code(min_code_size);
    if (count > narrower) bits += count - narrower;
  }
  return bits;
}

}  // namespace gifwright::lzw
