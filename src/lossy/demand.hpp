#pragma once

#include <vector>

#include "color/histogram.hpp"
#include "lossy/goals.hpp"
#include "lossy/tuning.hpp"

namespace gifwright {

/// What the pixels that the canvas serves badly ask of a frame.
struct Demand {
  Rect rect{};                    ///< Their bounds.
  std::vector<Sample> samples{};  ///< The colors that they want.
  std::uint64_t runs = 1;         ///< Of equal pixels, among those that want a color.
  bool has_holes = false;         ///< Some pixel of the area must be transparent.
  bool can_keep = false;          ///< Some pixel of the area has a color on the canvas.
};

/// Compares the canvas with the goals. `table_error` is the weighted squared error that a color
/// table can be expected to leave in a pixel.
Demand survey_demand(const Goals& goals, const Picture& picture, const Picture& canvas,
                     const Tuning& tuning, float table_error, ThreadPool& pool);

}  // namespace gifwright
