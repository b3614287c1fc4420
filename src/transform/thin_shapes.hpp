#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// Finds the shapes that shrinking has made thinner than a pixel. Their alpha is below any useful
/// threshold, and a lower threshold would swell every solid shape. So a pixel is kept if the middle
/// of a thin, solid run of the source lies in it. A smooth line is not solid everywhere, but across
/// it the shrunk alpha rises and falls again, and there the crest of that ridge is kept. Both are
/// one pixel wide, and depend on nothing but their surroundings, so they do not flicker.
class ThinShapes {
 public:
  /// So many pixels to each side have a say.
  static constexpr std::uint32_t kRadius = 4;

  /// For pictures that are resized from one size to another.
  ThinShapes(const Rect& from, const Rect& to, std::uint8_t alpha_threshold);

  /// Whether a pixel of `shrunk` is in the middle of a thin shape that is opaque in `source`. A
  /// soft shadow is no such shape, however thin. Pixels outside of `shrunk` count as transparent.
  [[nodiscard]] bool holds(const ImageView& source, const Picture& shrunk, std::uint32_t x,
                           std::uint32_t y) const;

 private:
  [[nodiscard]] bool on_middle_of_run(const ImageView& source, std::uint32_t x, std::uint32_t y,
                                      bool is_upright, double length) const;
  [[nodiscard]] bool on_crest(const Picture& shrunk, std::uint32_t x, std::uint32_t y,
                              bool is_upright) const;
  [[nodiscard]] bool is_solid_near(const ImageView& source, std::uint32_t x, std::uint32_t y) const;

  // The result's sides over the source's.
  double scale_x_;
  double scale_y_;
  std::uint8_t alpha_threshold_;
  // What a line of one source pixel that just passes the threshold leaves, summed across it.
  unsigned least_across_x_;
  unsigned least_across_y_;
};

}  // namespace gifwright
