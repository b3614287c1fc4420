#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace gifwright {

/// Where the n-th stored row of an interlaced image belongs.
constexpr std::uint32_t interlaced_row(std::uint32_t n, std::uint32_t height) {
  struct Pass {
    std::uint32_t first, step;
  };
  for (const Pass pass : {Pass{0, 8}, Pass{4, 8}, Pass{2, 4}}) {
    const std::uint32_t rows = (height + pass.step - 1 - pass.first) / pass.step;
    if (n < rows) return pass.first + n * pass.step;
    n -= rows;
  }
  return 1 + n * 2;
}

/// Copies rows from the order they are shown in to the order they are stored in.
inline void interlace(const std::uint8_t* shown, std::uint8_t* stored, std::size_t width,
                      std::uint32_t height) {
  for (std::uint32_t n = 0; n < height; ++n) {
    std::copy_n(shown + interlaced_row(n, height) * width, width, stored + n * width);
  }
}

inline void deinterlace(const std::uint8_t* stored, std::uint8_t* shown, std::size_t width,
                        std::uint32_t height) {
  for (std::uint32_t n = 0; n < height; ++n) {
    std::copy_n(stored + n * width, width, shown + interlaced_row(n, height) * width);
  }
}

}  // namespace gifwright
