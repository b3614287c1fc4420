#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "base/buffer.hpp"
#include "lzw/codes.hpp"

namespace gifwright::lzw {

/// Packed codes. They are read with loads of up to 8 bytes, which may start at the last byte.
using CodeBuffer = Buffer<std::uint8_t, 8>;

/// Decodes one stream into a buffer of its own, and can go on when more of the stream arrives.
class Decoder {
 public:
  enum class Stop : std::uint8_t {
    complete,  ///< All the symbols asked for are there.
    starved,   ///< The data holds no further code.
    end_code,
    bad_code,
  };
  /// What follows the last symbol.
  enum class Ending : std::uint8_t { proper, no_end_code, surplus };

  static constexpr unsigned kMaxMinCodeSize = 11;

  // NOLINTNEXTLINE(modernize-use-equals-default): that would let callers zero the whole dictionary.
  Decoder() {}

  /// Starts on a stream of `count` symbols. Literals from `expected_literals` up, other than
  /// `also_expected`, decode like any other, but saw_unexpected_literal() tells of them.
  void reset(unsigned min_code_size, std::size_t count, unsigned expected_literals = 256,
             std::optional<std::uint8_t> also_expected = {});
  /// Decodes as far as it can. `data` is the stream so far, and may have grown since the last call.
  Stop run(const CodeBuffer& data);
  /// Call once run() is `complete` and `data` is whole.
  [[nodiscard]] Ending ending(const CodeBuffer& data) const;

  /// The symbols decoded so far.
  [[nodiscard]] std::span<const std::uint8_t> symbols() const {
    return {output_.data() + kLiterals, std::min(position_, end_) - kLiterals};
  }
  /// All `count` symbols, with 0 for those not decoded. The stream cannot go on after this.
  std::span<const std::uint8_t> padded_symbols();
  [[nodiscard]] std::uint64_t bits_read() const { return bit_; }
  [[nodiscard]] bool saw_unexpected_literal() const { return saw_unexpected_literal_; }
  [[nodiscard]] bool starts_with_clear(const CodeBuffer& data) const;

 protected:
  // The giflib adapter builds on these, to decode an image that it never holds whole.

  /// A string, as the place in `output_` where it already stands. Length 0 marks a code that the
  /// fast loop leaves to take_special_code().
  struct Entry {
    std::uint32_t position;
    std::uint32_t length;
  };

  /// `output_` starts with the bytes 0 to 255, so that a literal is a string like any other.
  static constexpr std::size_t kLiterals = 256;
  /// Strings are copied in whole chunks.
  static constexpr std::size_t kChunk = 16;
  static constexpr std::size_t kLongChunk = 64;
#ifdef __wasm__
  static constexpr std::size_t kGroup = 1;  // More would add a kilobyte to what a page downloads.
#else
  /// One load holds so many codes of 12 bits, wherever in a byte they start.
  static constexpr std::size_t kGroup = 4;
#endif
  /// A long string starts before the end and is shorter than the dictionary, and its copy runs over
  /// by less than kLongChunk. Past the end, the rest of a group has two chunks a code.
  static constexpr std::size_t kOutputSlack = kDictionarySize + kLongChunk + kGroup * 2 * kChunk;

  void clear();
  /// Decodes codes of one width, up to the end of the output or through one that is no string.
  std::optional<Stop> step(const CodeBuffer& data);
  [[nodiscard]] unsigned next_code(const CodeBuffer& data) const;
  template <std::size_t kCopied>
  static void copy_string(std::uint8_t* to, const std::uint8_t* from, std::size_t length);
  template <bool kGrowing, std::size_t kCopied, std::size_t kAtOnce>
  std::size_t copy_strings(const std::uint8_t* data, std::size_t count);
  std::size_t copy_and_define(const std::uint8_t* data, std::size_t count);
  std::optional<Stop> take_special_code(const CodeBuffer& data);

  Buffer<std::uint8_t, kOutputSlack> output_;
  std::size_t position_ = kLiterals;
  std::size_t end_ = kLiterals;
  std::uint64_t bit_ = 0;
  unsigned min_code_size_ = 0;
  unsigned width_ = 0;
  unsigned defined_ = 0;  // Codes below this one are valid. The highest is being defined.
  bool saw_unexpected_literal_ = false;
  bool long_strings_ =
      false;  // Whether the last step's strings were long. Only speed depends on it.
  std::array<Entry, kDictionarySize> dictionary_;
};

}  // namespace gifwright::lzw
