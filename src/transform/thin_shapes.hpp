#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// Finds the shapes that shrinking has made thinner than a pixel. Their alpha is below any useful
/// threshold, and a lower threshold would swell every solid shape. But across a thin shape alpha
/// rises and falls again, while across an edge it only rises. The crest of that ridge is one pixel
/// wide and has no gaps, and it depends on nothing but its surroundings, so it does not flicker.
/// Where two lines come close, they make one ridge. So the middle of a line is also looked for in
/// the source, where it is solid.
class ThinShapes {
 public:
  /// So many pixels to each side have a say.
  static constexpr std::uint32_t kRadius = 4;

  /// For pictures that are resized from one size to another.
  ThinShapes(const Rect& from, const Rect& to, std::uint8_t alpha_threshold);

  /// Whether a pixel of `shrunk` is on the crest of a shape that is opaque in `source`. A soft
  /// shadow is no such shape, however thin. Pixels outside of `shrunk` count as transparent.
  [[nodiscard]] bool holds(const ImageView& source, const Picture& shrunk, std::uint32_t x,
                           std::uint32_t y) const;

 private:
  [[nodiscard]] bool on_middle_of_run(const ImageView& source, std::uint32_t x, std::uint32_t y,
                                      bool is_upright, double length) const;
  [[nodiscard]] bool on_crest(const Picture& shrunk, std::uint32_t x, std::uint32_t y) const;

  // The result's sides over the source's.
  double scale_x_;
  double scale_y_;
  std::uint8_t alpha_threshold_;
  // What a line of one source pixel that just passes the threshold leaves, summed across it.
  unsigned least_across_x_;
  unsigned least_across_y_;
};

}  // namespace gifwright
