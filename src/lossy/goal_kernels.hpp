// The loops that work out goals, over a span or a row. Every target gives the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "base/cpu.hpp"
#include "frame/spans.hpp"
#include "lossy/goal.hpp"

namespace gifwright {

/// A span as it will be, and the time for which that stands.
struct FuturePixels {
  const Pixel* pixels;
  float time;
};

/// What is known of a span's future.
struct LookAhead {
  FuturePixels now;
  std::span<const FuturePixels> later;
  float per_noise;  ///< A change by a squared distance of 1 / this ends a pixel's stay.
};

/// A pixel's texture is judged by the luma up to so many pixels away.
inline constexpr std::size_t kTextureRadius = 2;
/// The rows around one. Each has kTextureRadius more pixels at both ends.
using LumaRows = std::array<const float*, 2 * kTextureRadius + 1>;

/// For each column of a span, the mean error of the canvas over the last few rows. Dither and grain
/// cancel out in it, and a color that is wrong over an area does not.
struct AreaErrors {
  std::array<float, kSpanWidth> luma;
  std::array<float, kSpanWidth> red_green;
  std::array<float, kSpanWidth> blue_yellow;
};

struct CostSummary {
  float most;
  float sum;
};

struct GoalKernels {
  void (*to_luma)(float* to, const Pixel* pixels, std::size_t count);
  /// For a whole span. Each pixel aims at its mean over the time for which it stays much the same.
  /// `luma_masking` is that of the Tuning.
  void (*make_goals)(Goal* to, const LookAhead& look_ahead, const LumaRows& lumas,
                     float luma_masking);
  /// What it costs to leave up to a span of pixels as they are `shown`. That is 0 for a pixel that
  /// equals its `source`, and infinite for one that must be drawn. `area` holds the errors of the
  /// rows above, and takes in those of this row.
  void (*price_canvas)(float* to, AreaErrors& area, const Goal* goals, const Pixel* source,
                       const Pixel* shown, std::size_t count);
  /// Of the costs of a whole span.
  CostSummary (*summarize)(const float* costs);
};

const GoalKernels& goal_kernels(Target target = best_target());

}  // namespace gifwright
