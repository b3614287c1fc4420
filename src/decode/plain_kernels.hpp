// The twins of the vector kernels, in ISO C++. They are all that the decoder as one file has.
// They compare indices as 64-bit words, and so settle a stretch of transparency or of one color
// nearly as fast as a vector unit does.
#pragma once

#include "decode/kernels.hpp"

namespace gifwright::plain {

inline constexpr std::size_t kStretch = 16;

template <std::size_t kCount>
bool all_are(const std::uint8_t* indices, std::uint8_t index) {
  const std::uint64_t repeated = index * std::uint64_t{0x0101010101010101};
  std::uint64_t differences = 0;
  for (std::size_t i = 0; i < kCount; i += sizeof repeated) {
    differences |= load<std::uint64_t>(indices + i) ^ repeated;
  }
  return differences == 0;
}

/// Noisy video makes a branch on each pixel unpredictable, so the mask is made by arithmetic.
template <bool kMasked>
Pixel laid_on(Pixel color, Pixel below) {
  return kMasked ? color | (below & ((color >> 31) - 1)) : color;
}

template <bool kMasked>
inline void draw_four(Pixel* to, const std::uint8_t* indices, const Pixel* palette) {
  const std::array colors{palette[indices[0]], palette[indices[1]], palette[indices[2]],
                          palette[indices[3]]};
  for (std::size_t i = 0; i < colors.size(); ++i) to[i] = laid_on<kMasked>(colors[i], to[i]);
}

template <bool kMasked>
inline void draw_stretch(Pixel* to, const std::uint8_t* indices, const Pixel* palette) {
  if (all_are<kStretch>(indices, indices[0])) {
    const Pixel color = palette[indices[0]];
    if (kMasked && color == kTransparent) return;
    for (std::size_t i = 0; i < kStretch; ++i) to[i] = color;
    return;
  }
  for (std::size_t i = 0; i < kStretch; i += 4) draw_four<kMasked>(to + i, indices + i, palette);
}

template <bool kMasked>
void draw_rows(const RowsToDraw rows, const Pixel* palette,
               [[maybe_unused]] std::uint8_t transparent) {
  for (std::size_t y = 0; y < rows.height; ++y) {
    Pixel* const to = rows.to + y * rows.to_stride;
    const std::uint8_t* const indices = rows.indices + y * rows.index_stride;
    std::size_t x = 0;
#ifndef __wasm__  // There it draws only the narrowest frames, and a page has to download it.
    for (; x + 2 * kStretch <= rows.width; x += 2 * kStretch) {
      if (kMasked && all_are<2 * kStretch>(indices + x, transparent)) continue;
      draw_stretch<kMasked>(to + x, indices + x, palette);
      draw_stretch<kMasked>(to + x + kStretch, indices + x + kStretch, palette);
    }
    for (; x + 4 <= rows.width; x += 4) draw_four<kMasked>(to + x, indices + x, palette);
#endif
    for (; x < rows.width; ++x) to[x] = laid_on<kMasked>(palette[indices[x]], to[x]);
  }
}

inline void draw_opaque(RowsToDraw rows, const Pixel* palette) {
  draw_rows<false>(rows, palette, 0);
}

inline void draw_masked(RowsToDraw rows, const Pixel* palette, std::uint8_t transparent) {
  draw_rows<true>(rows, palette, transparent);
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
