// The images that can turn one picture of an animated WebP into the next.
#pragma once

#include <optional>

#include "base/pixels.hpp"

namespace gifwright::tools {

/// A frame starts at even coordinates.
constexpr Rect with_even_corner(const Rect& rect) {
  return unite(rect, {rect.left & ~1U, rect.top & ~1U, 1, 1});
}

/// `image` with the pixels that `shown` has already left clear, to be blended. Nothing if a pixel
/// has to become less opaque, which blending cannot do.
std::optional<Picture> sparse_version(const Picture& image, const Picture& shown);

struct LossyImage {
  Picture picture;  ///< Empty if no change is worth coding.
  bool blends;      ///< Its clear pixels are holes, through which the picture before shows.
};

/// Leaves out of each frame what has changed too little to matter at some quality. It does not need
/// to know which frames end up exact, so that all of them can be encoded side by side.
class LossyChanges {
 public:
  explicit LossyChanges(double quality);

  /// `image` has an even corner, and holds all that differs from the frame before. The first one is
  /// the whole canvas.
  LossyImage next(const Picture& image);

 private:
  int tolerance_;
  /// Each pixel as it was when it last moved by more than the tolerance. Whatever frames have drawn
  /// there since is within the tolerance of that, so small changes cannot add up unseen.
  Picture settled_;
};

}  // namespace gifwright::tools
