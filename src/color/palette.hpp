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
  /// A window's scan. `nearest` is a rank, and bit i of `close` stands for rank `first + i`.
  struct Match : WindowScan {
    std::uint32_t first;  ///< A multiple of 8.
  };

  explicit Palette(std::span<const Tone> tones);
  explicit Palette(std::span<const Color> colors);

  [[nodiscard]] Match nearest(Tone tone) const {
    const std::uint32_t first = window_for(tone);
    const Match match = in_window(kernels_->nearest(&planes_[first], tone, 1), first);
    return settles(match.distance, tone, first) ? match : search_all(tone, 1);
  }

  /// See ColorKernels::scan. A nearest color that is worse than `rival` may be missed.
  [[nodiscard]] Match scan(Tone tone, float hue, float rival, float reach) const {
    std::uint32_t first = window_for(tone);
    WindowScan found = kernels_->scan(&planes_[first], tone, hue, rival, reach);
    if (!settles(std::min(found.distance, rival), tone, first)) [[unlikely]] {
      if (const std::uint32_t rank = search_all(tone, hue).nearest; rank != first + found.nearest) {
        first = window_around(rank);
        found = kernels_->scan(&planes_[first], tone, hue, rival, reach);
      }
    }
    return in_window(found, first);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Tone tone(std::size_t rank) const { return tones_[rank]; }
  /// Where the color of this rank stood in the list that the palette was made from.
  [[nodiscard]] std::uint8_t index(std::size_t rank) const { return indices_[rank]; }
  /// The distance from this color to the next one.
  [[nodiscard]] float spacing(std::size_t rank) const;

 private:
  static Match in_window(WindowScan scan, std::uint32_t first) {
    scan.nearest += first;
    return {scan, first};
  }
  [[nodiscard]] std::uint32_t window_for(Tone tone) const {
    return windows_[static_cast<std::size_t>(std::clamp(static_cast<int>(tone[0]), 0, 255))];
  }
  /// Whether luma alone puts every color outside the window farther away than `distance`.
  [[nodiscard]] bool settles(float distance, Tone tone, std::uint32_t first) const {
    const float margin = std::min(tone[0] - lumas_[first], lumas_[first + kWindow + 1] - tone[0]);
    return margin * std::abs(margin) >= distance;
  }
  [[nodiscard]] std::uint32_t window_around(std::size_t rank) const;
  [[nodiscard]] Match search_all(Tone tone, float hue) const;

  const ColorKernels* kernels_ = &color_kernels();
  std::size_t size_;
  alignas(32) std::array<float, 3 * kPlaneSize> planes_{};
  std::array<Tone, kMaxColors> tones_{};
  std::array<float, kMaxColors + 2> lumas_{};  // By rank + 1, between two that are far away.
  std::array<std::uint8_t, kMaxColors> indices_{};
  std::array<std::uint8_t, 256> windows_{};  // By luma.
};

}  // namespace gifwright
