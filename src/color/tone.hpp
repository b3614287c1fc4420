// The space in which color error is measured: luma, and two color differences that are scaled down
// by how much less the eye makes of them. Distance in it is Euclidean, in 8-bit luma steps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "base/picture.hpp"

namespace gifwright {

/// Luma, red-green, blue-yellow and 0, in one register.
using Tone [[gnu::vector_size(16)]] = float;

inline constexpr float kLumaRed = 0.299F;
inline constexpr float kLumaGreen = 0.587F;
inline constexpr float kLumaBlue = 0.114F;
/// Larger scales spend more of a table on hues, and less on shades. bench/fit.py fits them.
inline constexpr float kRedGreenScale = 0.42F;
inline constexpr float kBlueYellowScale = 0.42F;

/// A tone in three registers. That is the form for a loop that takes several pixels at once.
struct ToneParts {
  float luma;
  float red_green;
  float blue_yellow;
};

[[gnu::always_inline]] inline ToneParts to_parts(float red, float green, float blue) {
  const float luma = kLumaRed * red + kLumaGreen * green + kLumaBlue * blue;
  return {luma, (red - green) * kRedGreenScale, (blue - luma) * kBlueYellowScale};
}

/// Red is channel 0, green 1 and blue 2.
[[gnu::always_inline]] inline float channel_of(Pixel pixel, unsigned channel) {
  return static_cast<float>(static_cast<std::int32_t>(pixel >> 8 * channel & 0xFF));
}

[[gnu::always_inline]] inline ToneParts to_parts(Pixel pixel) {
  return to_parts(channel_of(pixel, 0), channel_of(pixel, 1), channel_of(pixel, 2));
}

/// Squared, where a difference in hue counts `hue` times.
[[gnu::always_inline]] inline float distance_between(ToneParts a, ToneParts b, float hue) {
  const float luma = a.luma - b.luma;
  const float red_green = a.red_green - b.red_green;
  const float blue_yellow = a.blue_yellow - b.blue_yellow;
  return luma * luma + (red_green * red_green + blue_yellow * blue_yellow) * hue;
}

inline Tone to_tone(Pixel pixel) {
  const ToneParts parts = to_parts(pixel);
  return Tone{parts.luma, parts.red_green, parts.blue_yellow, 0};
}

/// The nearest color that exists.
inline Color to_color(Tone tone) {
  const float red_green = tone[1] / kRedGreenScale;
  const float blue = tone[0] + tone[2] / kBlueYellowScale;
  const float green = (tone[0] - kLumaRed * red_green - kLumaBlue * blue) / (kLumaRed + kLumaGreen);
  const auto byte = [](float value) {
    return static_cast<std::uint8_t>(std::lrint(std::clamp(value, 0.0F, 255.0F)));
  };
  return {byte(green + red_green), byte(green), byte(blue)};
}

inline float dot(Tone a, Tone b) {
  const Tone product = a * b;
  return product[0] + product[1] + product[2];
}

inline float squared(Tone tone) { return dot(tone, tone); }

/// The same, where a difference in hue counts `hue` times.
inline float squared(Tone tone, float hue) {
  const Tone product = tone * tone;
  return product[0] + (product[1] + product[2]) * hue;
}

/// Between two such tones, a difference in hue is `scale` times as far.
inline Tone with_hue_scaled(Tone tone, float scale) { return tone * Tone{1, scale, scale, 0}; }

/// `from` at a share of 0, and `to` at 1.
inline Tone blend(Tone from, Tone to, float share) { return from + (to - from) * share; }

inline Tone clamp(Tone tone, Tone low, Tone high) {
  tone = tone > low ? tone : low;
  return tone < high ? tone : high;
}

/// A weighted mean in the making. Doubles, because a flat area adds millions of equal terms.
class ToneSum {
 public:
  void add(Tone tone, float weight) {
    tone[3] = 1;
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += double{tone[i] * weight};
  }
  void add(const ToneSum& other) {
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += other.sums_[i];
  }

  [[nodiscard]] float weight() const { return static_cast<float>(sums_[3]); }
  /// Needs a weight above 0.
  [[nodiscard]] Tone mean() const {
    const auto part = [this](std::size_t i) { return static_cast<float>(sums_[i] / sums_[3]); };
    return Tone{part(0), part(1), part(2), 0};
  }

 private:
  std::array<double, 4> sums_{};
};

}  // namespace gifwright
