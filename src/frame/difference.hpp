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

/// The opaque colors of the pixels that differ, unless they are more than a table holds.
std::optional<ColorSet> new_colors(const Picture& before, const Picture& after, const Rect& area);

bool has_transparency(const Picture& picture);

/// A rectangle of a picture whose change from the canvas fits one color table.
struct ExactChange {
  Picture marked;   ///< With kChangedBit cleared in the pixels that the canvas shows already.
  ColorSet colors;  ///< Of the pixels that changed.

  [[nodiscard]] const Rect& rect() const { return marked.rect(); }

  /// Nothing if the change has too many colors. No pixel in `rect` may turn transparent.
  static std::optional<ExactChange> make(const Picture& canvas, const Picture& picture,
                                         const Rect& rect);
};

}  // namespace gifwright
