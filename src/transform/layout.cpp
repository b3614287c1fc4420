#include "transform/layout.hpp"

#include <string>
#include <utility>

#include "base/failure.hpp"
#include "format/syntax.hpp"
#include "transform/turn.hpp"

namespace gifwright {
namespace {

Rect canvas_of_size(std::uint64_t width, std::uint64_t height) {
  if (width > kMaxSide || height > kMaxSide) {
    fail({ErrorCode::invalid_argument, "GIF cannot hold " + size_text(width, height) +
                                           " pixels: resize or crop to at most 65535 a side"});
  }
  return {0, 0, static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
}

Rect asked_size(const Rect& picture, const EncoderOptions& options) {
  std::uint64_t width = options.width;
  std::uint64_t height = options.height;
  if (width == 0 && height == 0) return canvas_of_size(picture.width, picture.height);
  if (width == 0) width = scaled_side(picture.width, height, picture.height);
  if (height == 0) height = scaled_side(picture.height, width, picture.width);
  return canvas_of_size(width, height);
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

}  // namespace

std::string size_text(std::uint64_t width, std::uint64_t height) {
  return std::to_string(width) + "x" + std::to_string(height);
}

std::uint64_t scaled_side(std::uint64_t side, std::uint64_t to, std::uint64_t from) {
  return std::max<std::uint64_t>((side * to + from / 2) / from, 1);
}

Layout::Layout(std::uint32_t width, std::uint32_t height, const EncoderOptions& options,
               const std::optional<Rect>& fixed_canvas)
    : input{0, 0, width, height}, crop(options.crop.value_or(input)) {
  if (crop.empty() || intersect(crop, input) != crop) {
    fail({ErrorCode::invalid_argument,
          "the crop does not lie within the picture of " + size_text(width, height)});
  }
  trimmed = Turn(crop.width, crop.height, options.rotation, options.flip).bounds();
  placed = canvas = fixed_canvas ? *fixed_canvas : asked_size(trimmed, options);
  // A side that was left to follow the aspect ratio differs from it only by rounding.
  if (!fixed_canvas && (options.width == 0 || options.height == 0)) return;

  const Fit fit = options.fit.value_or(Fit::stretch);
  if (fit == Fit::cover) trimmed = largest_within(trimmed, canvas);
  if (fit == Fit::contain || fit == Fit::pad) placed = largest_within(canvas, trimmed);
  if (fit == Fit::contain && !fixed_canvas) placed = canvas = {0, 0, placed.width, placed.height};
}

}  // namespace gifwright
