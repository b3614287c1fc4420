// Comparing two pictures within an area that both hold.
#pragma once

#include <optional>

#include "base/picture.hpp"
#include "color/color_set.hpp"
#include "frame/spans.hpp"

namespace gifwright {

/// The bounds of the pixels that differ.
Rect differing(const Picture& before, const Picture& after, const Rect& area);
/// The bounds of the pixels that turn transparent.
Rect vanishing(const Picture& before, const Picture& after, const Rect& area);
Rect vanishing(const Picture& before, const SparsePicture& patch);

/// The opaque colors of the pixels that differ, unless they are more than a table holds.
std::optional<ColorSet> new_colors(const Picture& before, const Picture& after, const Rect& area);

bool has_transparency(const Picture& picture);

/// A rectangle of a picture whose change from the canvas fits one color table.
struct ExactChange {
  Picture marked;   ///< With kChangedBit cleared in the pixels that the canvas shows already.
  ColorSet colors;  ///< Of the pixels that changed.
  bool repairs_loss = true;  ///< It leaves the whole canvas exact.

  [[nodiscard]] const Rect& rect() const { return marked.rect(); }

  /// Nothing if the change has too many colors. No pixel in `rect` may turn transparent.
  static std::optional<ExactChange> make(const Picture& canvas, const Picture& picture,
                                         const Rect& rect);
  /// The same for only those pixels in which the picture differs from what its patch `replaced`.
  /// What earlier frames have lost stays as it is. Nothing if most of the change is as faint as a
  /// video codec's noise, which would take many times the bytes of the rest.
  static std::optional<ExactChange> without_repairs(const Picture& canvas, const Picture& picture,
                                                    const SparsePicture& replaced);
};

}  // namespace gifwright
