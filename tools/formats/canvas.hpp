// Frames of nearly one size, as plotting libraries write them when they trim their margins, and
// frames that a video needs one pixel larger.
#pragma once

#include "formats/pixels.hpp"

namespace gifwright::tools {

/// Whether both sides are within 10% of those of `reference`.
bool is_near(const Rect& size, const Rect& reference);
/// Whether all are near one of them.
bool are_near_one_size(std::span<const Rect> sizes);

/// Fills `canvas` with `picture`, which is no larger, in its middle, and repeats the picture's
/// outermost pixels up to the edges.
void center_on(Picture& canvas, const ImageView& picture);

}  // namespace gifwright::tools
