// Under a tight budget, fewer pixels and frames look better than a lower quality.
#pragma once

#include "rate/trial.hpp"

namespace gifwright {

/// Smaller pictures have more detail in a pixel, so bytes grow with less than the width's square.
inline constexpr double kWidthExponent = 1.6;

/// The shapes that a budget allows, from the full one down.
struct ShapeRange {
  /// `input_frame_ms` is the mean time of the input's frames at their speed, or 0 if not known.
  ShapeRange(const FirstPass& first_pass, double input_frame_ms, const Budget& budget);

  [[nodiscard]] Shape full() const { return {widths.front(), rates.front()}; }
  [[nodiscard]] Shape least() const { return {widths.back(), rates.back()}; }

  std::vector<std::uint32_t> widths;  ///< At even ratios. Any width between them is allowed too.
  std::vector<double> rates;          ///< Those that divide the input's, and perhaps the least.
  double input_fps;
};

struct ShapeChoice {
  Shape shape;
  Forecast guess;  ///< For Trials::solve().
};

/// The shape that looks best in so many bytes.
ShapeChoice choose_shape(const FirstPass& first_pass, const ShapeRange& range, double aim_bytes,
                         const EncodePlan& plan, const RunContext& context);

}  // namespace gifwright
