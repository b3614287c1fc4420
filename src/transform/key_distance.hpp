#pragma once

#include <array>

#include "base/pixels.hpp"
#include "transform/picture_plan.hpp"

namespace gifwright {

/// How far colors are from the color that is to become transparent, on the scale of `--fuzz`.
///
/// For white, black and gray that is their plain distance, where black to white is 1. A green
/// screen has shadows and a bright middle, which are plainly as far from it as skin is. So for a
/// vivid key, what counts is hue and saturation, and brightness counts little.
class KeyDistance {
 public:
  explicit KeyDistance(Pixel key);
  /// A background that is exactly the key in the `first` picture is drawn, and has no shadows. Then
  /// `--transparent` uses the plain distance, which spares a figure in a darker shade of the key.
  KeyDistance(Pixel key, KeyReach reach, const ImageView& first);

  [[nodiscard]] Pixel key() const { return key_; }
  /// From 0 for a gray key to 1 for a vivid one.
  [[nodiscard]] float vividness() const { return vividness_; }
  [[nodiscard]] float operator()(Pixel pixel) const;

 private:
  Pixel key_;
  std::array<float, 3> tint_;
  float vividness_;
};

/// The dot product of the ways from `origin` to `a` and to `b`.
inline int dot_from(Pixel origin, Pixel a, Pixel b) {
  int sum = 0;
  for (unsigned i = 0; i < 3; ++i)
    sum += (channel(a, i) - channel(origin, i)) * (channel(b, i) - channel(origin, i));
  return sum;
}

}  // namespace gifwright
