#pragma once

#include <cstdint>

namespace gifwright {

/// The threshold of ordered dither at a pixel: from -0.5 to 0.5, by an 8x8 Bayer matrix.
inline float bayer_offset(std::uint32_t x, std::uint32_t y) {
  std::uint32_t rank = 0;
  for (unsigned bit = 0; bit < 3; ++bit) {
    rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  }
  return (static_cast<float>(rank) + 0.5F) / 64 - 0.5F;
}

}  // namespace gifwright
