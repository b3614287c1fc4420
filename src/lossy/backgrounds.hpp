#pragma once

#include "lossy/goals.hpp"

namespace gifwright {

/// The colors that fill large flat areas of the scene's picture, such as a page or a backdrop. The
/// eye finds the least speck on those, and their runs cost next to nothing, so they are kept exact.
/// The most prominent comes first. The time taken does not grow with the picture.
std::vector<Pixel> find_backgrounds(const Scene& scene);

}  // namespace gifwright
