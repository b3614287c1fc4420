#pragma once

#include <string>

#include "formats/pixels.hpp"
#include "formats/png/profile.hpp"
#include "formats/png/splitter.hpp"

namespace gifwright::tools {

/// Decodes an image of any PNG type to 8-bit RGBA, at its place on the canvas.
/// `to_srgb` may be null.
Picture decode_png(const PngPiece& piece, const ToSrgb* to_srgb, const std::string& name);

/// The output buffer of the APNG specification.
class ApngCanvas {
 public:
  /// Draws a frame, on a fresh canvas if its number is 0. Returns what may have changed.
  Rect draw(const Rect& whole, std::uint32_t number, const FrameControl& control, Picture image);
  Rect draw(const PngPiece& piece, Picture image) {
    return draw({0, 0, piece.header->width, piece.header->height}, piece.number, piece.control,
                std::move(image));
  }
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  Picture picture_;
  Picture left_behind_;  // What the last frame's disposal puts in its place.
};

}  // namespace gifwright::tools
