#pragma once

#include <span>
#include <vector>

#include "base/thread_pool.hpp"
#include "color/histogram.hpp"
#include "color/palette.hpp"

namespace gifwright {

struct QuantizeGoal {
  std::size_t max_colors = kMaxColors;  ///< The pinned ones among them.
  std::span<const Color> pinned{};
  /// A color is added only while it takes away more weighted squared error than this: so much for
  /// its table entry, and so much for each pixel that now has one more color to choose from.
  float price_per_color = 0;
  float price_per_pixel = 0;
  /// Table entries that are no colors. Tables come in powers of two, which the count is fitted to.
  std::size_t spare_entries = 0;
  float hue_scale = 1;  ///< Distances are taken between tones with_hue_scaled() by this.
  unsigned rounds = 4;  ///< Of k-means.
};

struct Quantized {
  std::vector<Color> colors;  ///< They are distinct, and the pinned ones come first. At least one.
  /// What one more color would have gained beyond its price. It is 0 if there was room for all.
  float unmet_gain = 0;
};

/// Finds colors that serve the samples well.
Quantized quantize(std::vector<Sample> samples, const QuantizeGoal& goal, ThreadPool& pool);

/// How well a palette serves samples, each at its nearest color.
struct PaletteFit {
  double error = 0;     ///< The sum of the weighted squared errors.
  double far_hues = 0;  ///< What clearly wrong hues cost beyond that.
  float worst = 0;      ///< The largest squared distance.

  /// All three as one weighted squared error, to compare palettes by.
  [[nodiscard]] double loss() const;
};

/// `hue_scale` is that of a QuantizeGoal.
PaletteFit measure_fit(std::span<const Sample> samples, std::span<const Color> colors,
                       float hue_scale, ThreadPool& pool);

}  // namespace gifwright
