#pragma once

#include "clip/sequence.hpp"

namespace gifwright {

/// The cells of the sprite sheets that `sheets` shows, by rows, as pictures. The cells at the end
/// of a sheet that are transparent, or all of the color of its corner, are left out. The sheets are
/// held in memory, so together they must keep to Limits::max_pixels.
FrameSource cells_of(Sequence& sheets, const Rect& cell, const Limits& limits);

}  // namespace gifwright
