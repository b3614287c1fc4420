#pragma once

#include <gifwright/io.hpp>

#include <array>
#include <functional>

#include "lzw/codes.hpp"

namespace gifwright::tools {

/// Reads a GIF code stream one code at a time, with the textbook table of prefixes. Unlike the
/// viewers' decoder it shows each step, and needs no room for the whole output.
class CodeReader {
 public:
  enum class Kind : std::uint8_t { string, being_defined, clear, end, bad };

  struct Item {
    std::uint64_t bit_offset;
    unsigned width;
    lzw::Code code;
    Kind kind;
    Bytes string;  ///< Lasts until the next item.
  };
  /// Returns whether to go on.
  using Take = std::function<bool(const Item&)>;

  /// Up to 11.
  explicit CodeReader(unsigned min_code_size);

  /// Hands out the codes that `bytes` complete. After an end code, a bad code or a `take` that
  /// returned false, it hands out no more.
  void feed(Bytes bytes, const Take& take);
  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  struct Entry {
    lzw::Code prefix;
    std::uint16_t length;  // 0 for a code that stands for nothing.
    std::uint8_t first;
    std::uint8_t last;
  };

  Kind interpret(lzw::Code code);
  Bytes spell(lzw::Code code);

  unsigned min_code_size_;
  std::uint64_t bit_offset_ = 0;
  std::uint32_t bits_ = 0;
  unsigned bit_count_ = 0;
  std::size_t since_clear_ = 0;
  lzw::Code previous_ = 0;
  bool stopped_ = false;
  std::array<Entry, lzw::kDictionarySize> table_{};
  std::array<std::uint8_t, lzw::kDictionarySize> spelled_{};
};

}  // namespace gifwright::tools
