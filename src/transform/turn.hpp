#pragma once

#include <gifwright/encoder.hpp>

#include "base/picture.hpp"

namespace gifwright {

/// Rotates and then flips pictures of one size. All eight outcomes are a swap of the axes or none,
/// followed by a mirroring of either.
class Turn {
 public:
  Turn(std::uint32_t width, std::uint32_t height, Rotation rotation, Flip flip);

  [[nodiscard]] bool is_none() const { return !swaps_ && !mirrors_x_ && !mirrors_y_; }
  /// The size of the turned picture.
  [[nodiscard]] const Rect& bounds() const { return bounds_; }
  /// Copies an area of `from` to its place in `to`, which has bounds(), and returns that place.
  Rect copy(const ImageView& from, const Rect& area, Picture& to) const;

 private:
  bool swaps_;
  bool mirrors_x_;
  bool mirrors_y_;
  Rect bounds_;
};

}  // namespace gifwright
