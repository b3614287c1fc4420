#pragma once

#include <optional>

#include "transform/picture_plan.hpp"

namespace gifwright {

/// Where a picture of one size goes on the canvas: it is cropped, turned, trimmed and resized.
struct Layout {
  /// `fixed_canvas` is that of the pictures before, if there were any. Fails on a crop outside the
  /// picture, and on a size that GIF cannot hold.
  Layout(std::uint32_t width, std::uint32_t height, const Geometry& geometry,
         const std::optional<Rect>& fixed_canvas = {});

  [[nodiscard]] bool resizes() const {
    return trimmed.width != placed.width || trimmed.height != placed.height;
  }

  Rect input;
  Rect crop;     ///< Within the input.
  Rect trimmed;  ///< What is used of the crop, once that is turned. Only Fit::cover trims.
  Rect placed;   ///< Where that goes on the canvas. The rest is padding.
  Rect canvas;
};

/// `side` times `to` over `from`, rounded, and at least 1.
std::uint64_t scaled_side(std::uint64_t side, std::uint64_t to, std::uint64_t from);

}  // namespace gifwright
