// The twins of the vector kernels, in ISO C++. They are all that the decoder as one file has.
#pragma once

#include "decode/kernels.hpp"

namespace gifwright::plain {

inline void draw_opaque(Pixel* to, const std::uint8_t* indices, std::size_t count,
                        const Pixel* palette) {
  for (std::size_t i = 0; i < count; ++i) to[i] = palette[indices[i]];
}

inline void draw_masked(Pixel* to, const std::uint8_t* indices, std::size_t count,
                        const Pixel* palette, std::uint8_t transparent) {
  for (std::size_t i = 0; i < count; ++i) {
    to[i] = indices[i] == transparent ? to[i] : palette[indices[i]];
  }
}

inline void to_bgra(std::uint8_t* to, const Pixel* from, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const Pixel pixel = from[i];
    store(to + 4 * i, (pixel & 0xFF00FF00) | (pixel & 0xFF) << 16 | (pixel >> 16 & 0xFF));
  }
}

inline void to_rgb565(std::uint8_t* to, const Pixel* from, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const Pixel pixel = from[i];
    store(to + 2 * i, static_cast<std::uint16_t>((pixel & 0xF8) << 8 | (pixel >> 5 & 0x7E0) |
                                                 (pixel >> 19 & 0x1F)));
  }
}

inline void to_rgb24(std::uint8_t* to, const Pixel* from, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) std::memcpy(to + 3 * i, from + i, 3);
}

inline constexpr DecodeKernels kDecodeKernels{draw_opaque, draw_masked, to_bgra, to_rgb565,
                                              to_rgb24};

}  // namespace gifwright::plain
