// What reading and writing PNG chunks share.
#pragma once

#include <gifwright/image.hpp>
#include <gifwright/io.hpp>

#include <cstdint>
#include <vector>

namespace gifwright::tools {

using ByteVector = std::vector<std::uint8_t>;

/// The content of an APNG fcTL chunk.
struct FrameControl {
  enum class Dispose : std::uint8_t { none, background, previous };

  Rect rect;
  std::uint16_t delay_numerator = 0;
  std::uint16_t delay_denominator = 0;
  Dispose dispose = Dispose::none;
  bool blend_over = false;
};

inline std::uint32_t big_endian(Bytes bytes, std::size_t offset, std::size_t size = 4) {
  std::uint32_t value = 0;
  for (const std::uint8_t byte : bytes.subspan(offset, size)) value = value << 8 | byte;
  return value;
}

inline std::uint32_t little_endian(Bytes bytes, std::size_t offset, std::size_t size = 4) {
  return __builtin_bswap32(big_endian(bytes, offset, size)) >> 8 * (4 - size);
}

inline void append_big_endian(ByteVector& bytes, std::uint64_t value, std::size_t size = 4) {
  while (size-- > 0) bytes.push_back(static_cast<std::uint8_t>(value >> 8 * size));
}

inline void append(ByteVector& bytes, Bytes more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

}  // namespace gifwright::tools
