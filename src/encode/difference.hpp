// Comparing two pictures within an area that both hold.
#pragma once

#include <optional>

#include "base/picture.hpp"
#include "color/color_set.hpp"

namespace gifwright {

/// The bounds of the pixels that differ.
Rect differing(const Picture& before, const Picture& after, const Rect& area);
/// The bounds of the pixels that turn transparent.
Rect vanishing(const Picture& before, const Picture& after, const Rect& area);
/// That area of `after`, with kChangedBit cleared in the pixels that equal `before`.
Picture mark_unchanged(const Picture& before, const Picture& after, const Rect& area);

/// The opaque colors of the pixels that differ, unless they are more than a table holds.
std::optional<ColorSet> new_colors(const Picture& before, const Picture& after, const Rect& area);

bool has_transparency(const Picture& picture);

}  // namespace gifwright
