// Comparing two pictures within an area that both hold.
#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// The bounds of the pixels that differ.
Rect differing(const Picture& before, const Picture& after, const Rect& area);
/// The bounds of the pixels that turn transparent.
Rect vanishing(const Picture& before, const Picture& after, const Rect& area);
/// That area of `after`, with kChangedBit cleared in the pixels that equal `before`.
Picture mark_unchanged(const Picture& before, const Picture& after, const Rect& area);

bool has_transparency(const Picture& picture);

}  // namespace gifwright
