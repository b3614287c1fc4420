#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// Makes one color transparent, and those near it. With any fuzz, an edge pixel that is a mix of
/// the key and a neighbor gets that neighbor's color and its share as alpha, so no fringe is left.
class ColorKey {
 public:
  /// `fuzz` is 1 for the distance from black to white.
  ColorKey(Pixel key, double fuzz);

  /// Brings result() up to date with `source`, and returns the part that this has touched.
  Rect update(const ImageView& source, const Rect& changed);
  [[nodiscard]] const Picture& result() const { return result_; }

 private:
  [[nodiscard]] bool matches(Pixel pixel) const;
  [[nodiscard]] Pixel unmixed(const ImageView& source, std::uint32_t x, std::uint32_t y) const;

  Pixel key_;
  int most_squared_distance_;
  Picture result_;
};

}  // namespace gifwright
