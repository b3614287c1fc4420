// The loops that work out goals, over one row. Every target gives the same bits.
#pragma once

#include <array>
#include <cstddef>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright {

/// For each pixel, what the frames from now on hold there, for as long as it stays much the same.
struct Outlook {
  std::array<float*, 3> sum;  ///< Its tone, summed over that time.
  float* time;
  float* stay;  ///< From 1 down to 0: how far it is still the same after the frames so far.
};

struct GoalKernels {
  void (*to_luma)(float* to, const Pixel* pixels, std::size_t count);
  /// Adds a frame that lasts for `time`. A squared distance of 1 / `per_noise` ends a pixel's stay.
  void (*foresee)(const Outlook& outlook, const Pixel* now, const Pixel* then, float time,
                  float per_noise, std::size_t count);
  /// `lumas` are three rows of count + 2, around the pixels, and `time` is the Outlook's.
  void (*weigh)(float* weights, const std::array<const float*, 3>& lumas, const float* time,
                std::size_t count);
};

const GoalKernels& goal_kernels(Target target = best_target());

}  // namespace gifwright
