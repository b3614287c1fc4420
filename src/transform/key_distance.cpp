#include "transform/key_distance.hpp"

#include <cmath>

namespace gifwright {
namespace {

/// Added to a color's brightness before its tint is taken, so that the noise in black has none.
constexpr float kDarkFloor = 32;
/// From a vivid key, every gray is at least this far, and black is this much farther by brightness.
constexpr float kDistanceToGray = 0.6F;
constexpr float kBrightnessWeight = 0.3F;
/// Noise moves the tint of a pale key a lot. So well within this plain distance, that counts
/// instead.
constexpr float kNoiseDistance = 0.16F;
/// A key is vivid from the second of these spreads between its channels on, and gray up to the
/// first.
constexpr float kGraySpread = 32;
constexpr float kVividSpread = 80;
/// Of the pixels within the noise of a drawn key, only those at soft edges are not the key itself.
constexpr double kLeastExactShare = 0.9;

float plain_distance(Pixel key, Pixel pixel) {
  return std::sqrt(static_cast<float>(dot_from(key, pixel, pixel)) / 3) / 255;
}

bool is_drawn(Pixel key, const ImageView& picture) {
  double near = 0;
  double exact = 0;
  all_pixels(picture, [&](Pixel pixel) {
    if (alpha(pixel) == 0 || plain_distance(key, pixel) > kNoiseDistance) return true;
    ++near;
    exact += (pixel | kOpaqueBlack) == (key | kOpaqueBlack) ? 1 : 0;
    return true;
  });
  return exact > kLeastExactShare * near;
}

std::array<float, 3> levels_of(Pixel pixel) {
  const auto level = [pixel](unsigned i) { return static_cast<float>(channel(pixel, i)); };
  return {level(0), level(1), level(2)};
}

float brightness_of(Pixel pixel) { return std::ranges::max(levels_of(pixel)); }

/// How a color departs from gray, in a way that a shadow hardly changes.
std::array<float, 3> tint_of(Pixel pixel) {
  std::array tint = levels_of(pixel);
  const float gray = (tint[0] + tint[1] + tint[2]) / 3;
  for (float& part : tint) part = (part - gray) / (brightness_of(pixel) + kDarkFloor);
  return tint;
}

}  // namespace

KeyDistance::KeyDistance(Pixel key)
    : key_(key),
      tint_(tint_of(key)),
      vividness_(std::clamp((brightness_of(key) - std::ranges::min(levels_of(key)) - kGraySpread) /
                                (kVividSpread - kGraySpread),
                            0.0F, 1.0F)) {}

KeyDistance::KeyDistance(Pixel key, KeyReach reach, const ImageView& first) : KeyDistance(key) {
  if (vividness_ > 0 && reach == KeyReach::everywhere && is_drawn(key, first)) vividness_ = 0;
}

float KeyDistance::operator()(Pixel pixel) const {
  const float plain = plain_distance(key_, pixel);
  if (vividness_ == 0) return plain;
  const std::array tint = tint_of(pixel);
  float off = 0;
  float whole = 0;
  for (std::size_t i = 0; i < tint.size(); ++i) {
    off += (tint[i] - tint_[i]) * (tint[i] - tint_[i]);
    whole += tint_[i] * tint_[i];
  }
  const float shade = kBrightnessWeight * (brightness_of(pixel) - brightness_of(key_)) / 255;
  const float by_tint = std::sqrt(kDistanceToGray * kDistanceToGray * off / whole + shade * shade);
  const float by_noise = plain * (1 + plain * plain / (kNoiseDistance * kNoiseDistance));
  return plain + vividness_ * (std::min(by_tint, by_noise) - plain);
}

}  // namespace gifwright
