#pragma once

#include "lossy/goals.hpp"

namespace gifwright {

/// The colors that fill flat areas of the scene's picture: backgrounds, such as a page, and then
/// the cells within `area`, such as those of a chart. The eye finds the least speck on those,
/// people read values off them, and their runs cost next to nothing, so they are kept exact. The
/// most prominent comes first. The number of probes does not grow with the picture.
std::vector<Pixel> find_flat_colors(const Scene& scene, const Rect& area);

}  // namespace gifwright
