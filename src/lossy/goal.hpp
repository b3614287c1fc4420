#pragma once

#include <bit>
#include <cstdint>

#include "color/tone.hpp"

namespace gifwright {

/// How the eye takes an error in one pixel. It is packed into one word.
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
  /// How many times as much an error in the hue of this one pixel weighs.
  [[nodiscard]] float hue() const { return static_cast<float>(bits_ >> 8 & 255) * (1 / kHueSteps); }
  /// 1 on an even slope, where steps between colors show as bands, and 0 in texture.
  [[nodiscard]] float smoothness() const { return static_cast<float>(bits_ & 255) * (1.0F / 255); }
  /// A pixel that is not free is a hole, or pinned to its color.
  [[nodiscard]] bool is_free() const { return weight() > 0; }
  [[nodiscard]] bool is_hole() const { return weight() == 0; }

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
/// over goals vectorize.
struct Goal {
  /// A mean over time lies between the levels, so each channel has two more bits.
  static constexpr float kStepsPerLevel = 4;
  static constexpr unsigned kChannelBits = 10;

  [[gnu::always_inline]] static std::int32_t pack(float red, float green, float blue) {
    const auto steps = [](float level) __attribute__((always_inline)) {
      return static_cast<std::int32_t>((level + 0.5F / kStepsPerLevel) * kStepsPerLevel);
    };
    return steps(red) | steps(green) << kChannelBits | steps(blue) << 2 * kChannelBits;
  }

  /// It must be just this: a hole, or pinned to a color.
  static Goal fixed(Pixel pixel) {
    const auto steps = [pixel](unsigned channel) {
      return (pixel >> 8 * channel & 0xFF) << (kChannelBits * (channel + 1) - 8);
    };
    return {static_cast<std::int32_t>(steps(0) | steps(1) | steps(2)),
            {pixel == kTransparent ? 0.0F : -1.0F, 0, 0}};
  }

  [[nodiscard, gnu::always_inline]] ToneParts parts() const {
    const auto level = [this](unsigned channel) __attribute__((always_inline)) {
      return static_cast<float>(color >> kChannelBits * channel & ((1 << kChannelBits) - 1)) *
             (1 / kStepsPerLevel);
    };
    return to_parts(level(0), level(1), level(2));
  }
  [[nodiscard]] Tone tone() const {
    const ToneParts own = parts();
    return Tone{own.luma, own.red_green, own.blue_yellow, 0};
  }

  std::int32_t color;
  Sensitivity sensitivity;
};

}  // namespace gifwright
