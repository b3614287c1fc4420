// The Decoder's loops over pixels. None reads or writes past the end of a row.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright {

/// Rows of indices, and the rows of pixels that they are drawn on. A kernel takes many rows at
/// once, since a call costs as much as drawing a row of an icon.
struct RowsToDraw {
  Pixel* to;
  std::size_t to_stride;  ///< In pixels.
  const std::uint8_t* indices;
  std::size_t index_stride;
  std::size_t width;
  std::size_t height;
};

struct DecodeKernels {
  /// to[i] = palette[indices[i]]. The palette has 256 entries.
  void (*draw_opaque)(RowsToDraw rows, const Pixel* palette);
  /// The same, but leaves the pixels whose index is `transparent`. That palette entry is
  /// kTransparent, and all others are opaque.
  void (*draw_masked)(RowsToDraw rows, const Pixel* palette, std::uint8_t transparent);
  /// Swaps red and blue, also in place.
  void (*to_bgra)(std::uint8_t* to, const Pixel* from, std::size_t count);
  void (*to_rgb565)(std::uint8_t* to, const Pixel* from, std::size_t count);
  void (*to_rgb24)(std::uint8_t* to, const Pixel* from, std::size_t count);
};

const DecodeKernels& decode_kernels(Target target = best_target());

}  // namespace gifwright
