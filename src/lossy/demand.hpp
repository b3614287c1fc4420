#pragma once

#include <vector>

#include "color/histogram.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/goals.hpp"
#include "lossy/tuning.hpp"

namespace gifwright {

/// A pixel that wants a color, and how many like it that it stands for.
struct PixelSample {
  Goal goal;
  Pixel pixel;
  std::uint32_t count;
};

/// How much there is to do in one row.
struct RowLoad {
  std::uint32_t y;
  std::uint32_t searched = 0;       ///< The pixels of its runs.
  std::uint32_t color_changes = 0;  ///< From one pixel to the next, among those that want a color.
};

/// What the pixels that the canvas serves badly ask of a frame.
struct Demand {
  /// The colors that they want. `dropped_bits` is that of the last frame's Histogram, and becomes
  /// that of this one's.
  [[nodiscard]] std::vector<Sample> colors(const Tuning& tuning, unsigned& dropped_bits) const;

  Rect rect{};  ///< Their bounds.
  /// The spans that are worth a search, as parts of single rows in reading order. They may reach
  /// out of those bounds.
  std::vector<Rect> runs{};
  std::vector<PixelSample> samples{};
  std::vector<RowLoad> rows{};  ///< From the top down. Those without goals are left out.
  bool has_holes = false;       ///< Some pixel with a goal must be transparent.
  bool can_keep = false;        ///< Some pixel with a goal has a color on the canvas.
};

/// Compares the canvas with the goals, and notes the staleness of their spans. `table_error` is the
/// weighted squared error that a color table can be expected to leave in a pixel.
Demand survey_demand(const Goals& goals, Reconstruction& reconstruction, const Tuning& tuning,
                     float table_error, ThreadPool& pool);

}  // namespace gifwright
