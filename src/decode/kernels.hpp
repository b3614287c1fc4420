// The Decoder's loops over one row of pixels. None reads or writes past `count`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright {

struct DecodeKernels {
  /// to[i] = palette[indices[i]]. The palette has 256 entries.
  void (*draw_opaque)(Pixel* to, const std::uint8_t* indices, std::size_t count,
                      const Pixel* palette);
  /// The same, but leaves the pixels whose index is `transparent`, and palette entry kTransparent.
  void (*draw_masked)(Pixel* to, const std::uint8_t* indices, std::size_t count,
                      const Pixel* palette, std::uint8_t transparent);
  /// Swaps red and blue, also in place.
  void (*to_bgra)(std::uint8_t* to, const Pixel* from, std::size_t count);
  void (*to_rgb565)(std::uint8_t* to, const Pixel* from, std::size_t count);
  void (*to_rgb24)(std::uint8_t* to, const Pixel* from, std::size_t count);
};

const DecodeKernels& decode_kernels(Target target = best_target());

}  // namespace gifwright
