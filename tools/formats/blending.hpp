// What APNG and WebP have in common: a frame stores only its difference from the one before.
#pragma once

#include <span>

#include "base/pixels.hpp"

namespace gifwright::tools {

/// The bounds of the pixels in `area` where the two differ.
Rect differing_part(const ImageView& a, const ImageView& b, const Rect& area);

/// What a frame that is blended over `old` has to store, to show `wanted`.
constexpr Pixel sparse(Pixel old, Pixel wanted) { return old == wanted ? kTransparent : wanted; }

/// Blending cannot take from a pixel's alpha, so every pixel that changes has to be opaque.
bool can_blend(std::span<const Pixel> before, std::span<const Pixel> after);

/// Clears the pixels of `after` that `before` shows already. It needs can_blend().
void make_sparse(std::span<const Pixel> before, std::span<Pixel> after);

}  // namespace gifwright::tools
