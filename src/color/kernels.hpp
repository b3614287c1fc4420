// The inner loop of the nearest-color search. Every target gives the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "color/tone.hpp"

namespace gifwright {

/// How many colors one scan compares: as many as a mask has bits.
inline constexpr std::size_t kWindow = 32;
/// Tones are scanned in three planes, this far apart.
inline constexpr std::size_t kPlaneSize = 256;

struct NearestColor {
  float distance;  ///< Squared, with the lowest five bits cut off.
  std::uint32_t nearest;
};

struct ColorKernels {
  /// Compares `tone` with the kWindow colors at `planes`, by squared(difference, hue).
  NearestColor (*nearest)(const float* planes, Tone tone, float hue);
};

const ColorKernels& color_kernels(Target target = best_target());

}  // namespace gifwright
