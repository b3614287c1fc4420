#include "transform/layout.hpp"

#include <cmath>
#include <utility>

#include "base/failure.hpp"
#include "base/text.hpp"
#include "format/syntax.hpp"
#include "transform/turn.hpp"

namespace gifwright {
namespace {

/// Sides that are too long for GIF may still shrink to lie within the bounds.
Rect of_size(std::uint64_t width, std::uint64_t height) {
  const auto side = [](std::uint64_t length) {
    return static_cast<std::uint32_t>(std::clamp<std::uint64_t>(length, 1, INT32_MAX));
  };
  return {0, 0, side(width), side(height)};
}

Rect asked_size(const Rect& picture, const Geometry& geometry) {
  std::uint64_t width = geometry.width;
  std::uint64_t height = geometry.height;
  if (width == 0 && height == 0) {
    return of_size(std::llround(picture.width * geometry.scale),
                   std::llround(picture.height * geometry.scale));
  }
  if (width == 0) width = scaled_side(picture.width, height, picture.height);
  if (height == 0) height = scaled_side(picture.height, width, picture.width);
  return of_size(width, height);
}

/// The largest rectangle of that shape in the middle of `box`.
Rect largest_within(const Rect& box, const Rect& shape) {
  const auto side = [](std::uint32_t own, std::uint64_t scaled) {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(own, scaled));
  };
  const std::uint32_t width = side(box.width, scaled_side(shape.width, box.height, shape.height));
  const std::uint32_t height = side(box.height, scaled_side(shape.height, box.width, shape.width));
  return {(box.width - width) / 2, (box.height - height) / 2, width, height};
}

Rect within_bounds(Rect size, const Geometry& geometry) {
  const Rect shape = size;
  if (geometry.max_width != 0 && size.width > geometry.max_width) {
    size = of_size(geometry.max_width, scaled_side(shape.height, geometry.max_width, shape.width));
  }
  if (geometry.max_height != 0 && size.height > geometry.max_height) {
    size =
        of_size(scaled_side(shape.width, geometry.max_height, shape.height), geometry.max_height);
  }
  require(std::max(size.width, size.height) <= kMaxSide,
          "GIF cannot hold " + dimensions(size.width, size.height) +
              " pixels: resize or crop to at most 65535 a side");
  return size;
}

}  // namespace

std::uint64_t scaled_side(std::uint64_t side, std::uint64_t to, std::uint64_t from) {
  return std::max<std::uint64_t>((side * to + from / 2) / from, 1);
}

Layout::Layout(std::uint32_t width, std::uint32_t height, const Geometry& geometry,
               const std::optional<Rect>& fixed_canvas)
    : input{0, 0, width, height}, crop(geometry.crop.value_or(input)) {
  if (crop.empty() || intersect(crop, input) != crop) {
    fail({ErrorCode::invalid_argument,
          "the crop does not lie within the picture of " + dimensions(width, height)});
  }
  trimmed = Turn(crop.width, crop.height, geometry.rotation, geometry.flip).bounds();
  // A side that was left to follow the aspect ratio differs from it only by rounding.
  const bool has_box = fixed_canvas || (geometry.width != 0 && geometry.height != 0);
  const Fit fit = has_box ? geometry.fit.value_or(Fit::stretch) : Fit::stretch;
  if (fixed_canvas) {
    canvas = *fixed_canvas;
  } else {
    Rect size = asked_size(trimmed, geometry);
    if (fit == Fit::contain) size = largest_within(size, trimmed);
    canvas = within_bounds({0, 0, size.width, size.height}, geometry);
  }
  if (fit == Fit::cover) trimmed = largest_within(trimmed, canvas);
  const bool pads = fit == Fit::pad || (fit == Fit::contain && fixed_canvas);
  placed = pads ? largest_within(canvas, trimmed) : canvas;
}

}  // namespace gifwright
