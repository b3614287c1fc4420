#pragma once

#include <string>

#include "png/profile.hpp"
#include "png/splitter.hpp"
#include "support/bitmap.hpp"

namespace gifwright::tools {

/// Decodes an image of any PNG type to 8-bit RGBA. `to_srgb` may be null.
Bitmap decode_png(const PngPiece& piece, const ToSrgb* to_srgb, const std::string& name);

/// The output buffer of the APNG specification.
class ApngCanvas {
 public:
  /// Draws a frame, on a fresh canvas if it is a file's first. Returns what may have changed.
  Rect draw(const PngPiece& piece, Bitmap image);
  [[nodiscard]] const Bitmap& picture() const { return picture_; }

 private:
  Bitmap picture_;
  Bitmap left_behind_;  // What the last frame's disposal puts in `disposed_`.
  Rect disposed_;
};

}  // namespace gifwright::tools
