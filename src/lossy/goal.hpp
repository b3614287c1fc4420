#pragma once

#include <bit>
#include <cstdint>

#include "color/tone.hpp"

namespace gifwright {

/// How the eye takes an error in one pixel. It is packed to fit the spare lane of a Tone.
class Sensitivity {
 public:
  /// On a hard edge, the far part of cost() is the larger one from about 30 steps of distance on.
  static constexpr float kFarWeight = 5e-5F;

  Sensitivity() = default;
  /// The weight keeps 8 bits of precision. `hue` is cut off at 8, and `smoothness` is up to 1.
  [[gnu::always_inline]] Sensitivity(float weight, float hue, float smoothness)
      : bits_((std::bit_cast<std::int32_t>(weight) & kWeightBits) |
              static_cast<std::int32_t>((hue < kMaxHue ? hue : kMaxHue) * kHueSteps) << 8 |
              static_cast<std::int32_t>(smoothness * 255)) {}

  /// Of a squared error in luma.
  [[nodiscard]] float weight() const { return std::bit_cast<float>(bits_ & kWeightBits); }
  /// How many times as much an error in hue weighs.
  [[nodiscard]] float hue() const { return static_cast<float>(bits_ >> 8 & 255) * (1 / kHueSteps); }
  /// 1 on an even slope, where steps between colors show as bands, and 0 in texture.
  [[nodiscard]] float smoothness() const { return static_cast<float>(bits_ & 255) * (1.0F / 255); }

  /// What it costs to be off by this squared distance. Texture hides a small error, but not a large
  /// one, so a part of the cost takes no weight and grows faster.
  [[nodiscard]] float cost(float distance) const {
    return distance * (weight() + kFarWeight * distance);
  }

 private:
  static constexpr std::int32_t kWeightBits = ~0xFFFF;
  static constexpr float kHueSteps = 32;
  static constexpr float kMaxHue = 255 / kHueSteps;

  std::int32_t bits_;
};

/// What a pixel should look like, and how much it matters. Its members are plain, so that loops
/// over goals vectorize, and it loads as one Tone.
struct Goal {
  /// It must be transparent.
  static Goal hole() { return {0, 0, 0, {0, 0, 0}}; }
  /// It must have just this color.
  static Goal pinned(Tone tone) { return {tone[0], tone[1], tone[2], {-1, 0, 0}}; }

  [[nodiscard]] Tone tone() const { return std::bit_cast<Tone>(*this) * Tone{1, 1, 1, 0}; }
  [[nodiscard]] bool is_free() const { return sensitivity.weight() > 0; }
  [[nodiscard]] bool is_hole() const { return sensitivity.weight() == 0; }

  float luma;
  float red_green;
  float blue_yellow;
  Sensitivity sensitivity;
};

}  // namespace gifwright
