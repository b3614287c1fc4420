// The loops that work out goals, over one row. Every target gives the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "base/cpu.hpp"
#include "base/picture.hpp"
#include "lossy/goal.hpp"

namespace gifwright {

/// A row as it will be, and the time for which that stands.
struct Sight {
  const Pixel* pixels;
  float time;
};

/// What is known of a row's future.
struct Outlook {
  Sight now;
  std::span<const Sight> later;
  float per_noise;  ///< A change by a squared distance of 1 / this ends a pixel's stay.
};

/// A pixel's texture is judged by the luma up to so many pixels away.
inline constexpr std::size_t kTextureRadius = 2;
/// The rows around one. Each has kTextureRadius more pixels at both ends.
using LumaRows = std::array<const float*, 2 * kTextureRadius + 1>;

struct GoalKernels {
  void (*to_luma)(float* to, const Pixel* pixels, std::size_t count);
  /// Each pixel aims at its mean over the time for which it stays much the same.
  void (*make_goals)(Goal* to, const Outlook& outlook, const LumaRows& lumas, std::size_t count);
  /// What it costs to leave each pixel as it is `shown`: 0 if that is its `source`, and infinite if
  /// it must be drawn.
  void (*price_canvas)(float* to, const Goal* goals, const Pixel* source, const Pixel* shown,
                       std::size_t count);
};

const GoalKernels& goal_kernels(Target target = best_target());

}  // namespace gifwright
