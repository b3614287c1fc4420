#pragma once

#include <gifwright/job.hpp>

#include <cmath>
#include <memory>
#include <vector>

#include "base/picture.hpp"

namespace gifwright {

/// The frames of an overlay that plays by its own clock.
struct LayerAnimation {
  std::vector<Picture> pictures;
  std::vector<double> ends_ms;  ///< Of each picture, within one play.

  [[nodiscard]] std::size_t frame_at(double time_ms) const {
    const auto after = std::ranges::upper_bound(ends_ms, std::fmod(time_ms, ends_ms.back()));
    return static_cast<std::size_t>(after - ends_ms.begin());
  }
  /// When the picture that is on show at this time goes.
  [[nodiscard]] double next_change_ms(double time_ms) const {
    return time_ms - std::fmod(time_ms, ends_ms.back()) + ends_ms[frame_at(time_ms)];
  }
};

/// A width in pixels, or as a share of the canvas' width. Both are 0 for a picture's own.
struct LayerWidth {
  std::uint32_t pixels = 0;
  double share = 0;
};

/// An overlay, as the job holds it.
struct Layer {
  Overlay overlay;
  std::shared_ptr<const LayerAnimation> animation{};  ///< It stands in for Overlay::draw.
  LayerWidth width{};
};

}  // namespace gifwright
