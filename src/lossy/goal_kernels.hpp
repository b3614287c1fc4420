// The loops that work out goals, over one row. Every target gives the same bits.
#pragma once

#include <array>
#include <cstddef>

#include "base/cpu.hpp"
#include "base/picture.hpp"
#include "lossy/goal.hpp"

namespace gifwright {

/// For each pixel, what the frames from now on hold there, for as long as it stays much the same.
struct Outlook {
  std::array<float*, 3> sum;  ///< Its tone, summed over that time.
  float* time;
  float* stay;  ///< From 1 down to 0: how far it is still the same after the frames so far.
};

/// A pixel's texture is judged by the luma up to so many pixels away.
inline constexpr std::size_t kTextureRadius = 2;
/// The rows around one. Each has kTextureRadius more pixels at both ends.
using LumaRows = std::array<const float*, 2 * kTextureRadius + 1>;

struct GoalKernels {
  void (*to_luma)(float* to, const Pixel* pixels, std::size_t count);
  /// Adds a frame that lasts for `time`. A squared distance of 1 / `per_noise` ends a pixel's stay.
  void (*foresee)(const Outlook& outlook, const Pixel* now, const Pixel* then, float time,
                  float per_noise, std::size_t count);
  /// `time` is the Outlook's.
  void (*weigh)(Sensitivity* to, const LumaRows& lumas, const float* time, std::size_t count);
};

const GoalKernels& goal_kernels(Target target = best_target());

}  // namespace gifwright
