// The inner loops of resizing and of the intake. Every target gives the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright {

/// The source pixels of one resized pixel, along one axis.
struct Taps {
  const float* weights;
  std::uint32_t first;
  std::uint32_t count;
  /// The pixels under the filter's main lobe, counted from `first`. The result stays within their
  /// range.
  std::uint32_t inner_begin;
  std::uint32_t inner_end;

  [[nodiscard]] std::uint32_t end() const { return first + count; }
};

struct TransformKernels {
  /// Mixes `count` samples of each of the taps' rows, of which `top` is the first.
  void (*mix_rows)(float* to, const std::uint8_t* top, std::size_t stride_bytes, const Taps& taps,
                   std::size_t count);
  /// Makes RGBA bytes opaque, or kTransparent where their alpha is below `threshold`.
  void (*threshold_alpha)(Pixel* to, const std::uint8_t* from, std::uint8_t threshold,
                          std::size_t count);
};

const TransformKernels& transform_kernels(Target target = best_target());

}  // namespace gifwright
