#pragma once

#include <gifwright/blocks.hpp>

#include <algorithm>
#include <cstdint>

namespace gifwright {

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
