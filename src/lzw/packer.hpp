#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lzw/codes.hpp"

namespace gifwright::lzw {

/// Packs codes into bytes, lowest bit first, each at the width that a decoder expects by then.
/// Every parse ends up here.
class Packer {
 public:
  explicit Packer(unsigned min_code_size) : min_code_size_(min_code_size) {}

  /// Appends the whole bytes to `out`, and keeps the bits left over.
  void pack(std::span<const Code> codes, std::vector<std::uint8_t>& out);
  /// Appends the end code and the last bits.
  void finish(std::vector<std::uint8_t>& out);

 private:
  unsigned min_code_size_;
  std::size_t since_clear_ = 0;
  std::uint64_t bits_ = 0;
  unsigned bit_count_ = 0;
};

/// A whole stream from a parse that starts with a clear code.
std::vector<std::uint8_t> pack(std::span<const Code> codes, unsigned min_code_size);

/// The size of that stream in bits, without making it.
std::uint64_t packed_bits(std::span<const Code> codes, unsigned min_code_size);

}  // namespace gifwright::lzw
