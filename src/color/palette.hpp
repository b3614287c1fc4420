#pragma once

#include <array>
#include <span>

#include "color/kernels.hpp"
#include "color/tone.hpp"
#include "format/syntax.hpp"

namespace gifwright {

/// From 1 to 256 tones, arranged for search. They are ranked by luma, so the colors near a tone lie
/// in a window of ranks around its own, and one vector scan of that window nearly always does.
class Palette {
 public:
  explicit Palette(std::span<const Tone> tones);
  explicit Palette(std::span<const Color> colors);

  /// Both give a rank. The second counts a difference in hue `hue` times.
  [[nodiscard]] NearestColor nearest(Tone tone) const {
    const std::uint32_t first = window_for(tone[0]);
    const NearestColor match = in_window(tone, 1, first);
    return distance_to_others(tone[0], first) >= match.distance ? match : search_all(tone, 1);
  }
  [[nodiscard]] NearestColor search_all(Tone tone, float hue) const;

  /// The first rank of the window that has this luma, or this rank, in its middle.
  [[nodiscard]] std::uint32_t window_for(float luma) const {
    return windows_[static_cast<std::size_t>(std::clamp(static_cast<int>(luma), 0, 255))];
  }
  [[nodiscard]] std::uint32_t window_around(std::size_t rank) const;
  [[nodiscard]] const float* planes(std::uint32_t first) const { return &planes_[first]; }
  /// The squared distance that a luma alone puts between it and every color outside the window.
  [[nodiscard]] float distance_to_others(float luma, std::uint32_t first) const {
    const float margin = std::min(luma - lumas_[first], lumas_[first + kWindow + 1] - luma);
    return std::max(margin, 0.0F) * margin;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Tone& tone(std::size_t rank) const { return tones_[rank]; }
  /// Where the color of this rank stood in the list that the palette was made from.
  [[nodiscard]] std::uint8_t index(std::size_t rank) const { return indices_[rank]; }
  /// The distance from this color to the next one.
  [[nodiscard]] float spacing(std::size_t rank) const;

 private:
  [[nodiscard]] NearestColor in_window(Tone tone, float hue, std::uint32_t first) const {
    const NearestColor match = kernels_->nearest(planes(first), tone, hue);
    return {match.distance, first + match.nearest};
  }

  const ColorKernels* kernels_ = &color_kernels();
  std::size_t size_;
  alignas(32) std::array<float, 3 * kPlaneSize> planes_{};
  std::array<Tone, kMaxColors> tones_{};
  std::array<float, kMaxColors + 2> lumas_{};  // By rank + 1, between two that are far away.
  std::array<std::uint8_t, kMaxColors> indices_{};
  std::array<std::uint8_t, 256> windows_{};  // By luma.
};

}  // namespace gifwright
