#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// Finds the shapes that shrinking has made thinner than a pixel. Their alpha is below any useful
/// threshold, and a lower threshold would swell every solid shape. But across a thin shape alpha
/// rises and falls again, while across an edge it only rises. The crest of that ridge is one pixel
/// wide and has no gaps, and it depends on nothing but its surroundings, so it does not flicker.
class ThinShapes {
 public:
  /// So many pixels to each side have a say.
  static constexpr std::uint32_t kRadius = 2;

  /// The scales are the result's sides over the source's.
  ThinShapes(double scale_x, double scale_y, std::uint8_t alpha_threshold);

  /// Pixels outside of `shrunk` count as transparent.
  [[nodiscard]] bool on_crest(const Picture& shrunk, std::uint32_t x, std::uint32_t y) const;

 private:
  // What a line of one source pixel that just passes the threshold leaves, summed across it.
  unsigned least_across_x_;
  unsigned least_across_y_;
};

}  // namespace gifwright
