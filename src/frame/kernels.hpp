// The coders' loops over rows of canvas pixels. None reads or writes past `count`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright {

/// Columns from `begin` up to `end`. Both are 0 if there are none.
struct Extent {
  std::size_t begin;
  std::size_t end;

  friend bool operator==(const Extent&, const Extent&) = default;
};

/// Cleared in the alpha of a pixel that the canvas already shows.
inline constexpr Pixel kChangedBit = 0x01000000;

struct FrameKernels {
  /// From the first to the last pixel that differs.
  Extent (*differing)(const Pixel* before, const Pixel* after, std::size_t count);
  /// From the first to the last pixel that turns transparent.
  Extent (*vanishing)(const Pixel* before, const Pixel* after, std::size_t count);
  /// Copies `after`, with kChangedBit cleared where it equals `before`.
  void (*mark_unchanged)(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count);
  /// Copies the pixels of `after` that differ from `before`, except where one such repeats the
  /// pixel to its left. Returns how many.
  std::size_t (*collect_new)(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count);
};

const FrameKernels& frame_kernels(Target target = best_target());

}  // namespace gifwright
