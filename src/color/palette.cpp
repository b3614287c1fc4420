#include "color/palette.hpp"

#include <numeric>
#include <vector>

namespace gifwright {
namespace {

/// The luma of unused places: out of any reach, yet its square is a finite float.
constexpr float kFarAway = 1e12F;

std::vector<Tone> to_tones(std::span<const Color> colors) {
  std::vector<Tone> tones;
  tones.reserve(colors.size());
  for (const Color color : colors) tones.push_back(to_tone(to_pixel(color)));
  return tones;
}

}  // namespace

Palette::Palette(std::span<const Color> colors) : Palette(to_tones(colors)) {}

Palette::Palette(std::span<const Tone> tones) : size_(tones.size()) {
  const std::span ranked(indices_.data(), size_);
  std::iota(ranked.begin(), ranked.end(), std::uint8_t{0});
  std::ranges::sort(ranked, {}, [&](std::uint8_t i) { return std::pair(tones[i][0], i); });

  for (std::size_t rank = 0; rank < kMaxColors; ++rank) {
    tones_[rank] = rank < size_ ? tones[indices_[rank]] : Tone{kFarAway, 0, 0, 0};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      planes_[axis * kPlaneSize + rank] = tones_[rank][axis];
    }
    lumas_[rank + 1] = tones_[rank][0];
  }
  lumas_.front() = -kFarAway;
  lumas_.back() = kFarAway;

  std::size_t rank = 0;
  for (std::size_t luma = 0; luma < windows_.size(); ++luma) {
    while (rank < size_ && tones_[rank][0] < static_cast<float>(luma) + 0.5F) ++rank;
    windows_[luma] = static_cast<std::uint8_t>(window_around(rank));
  }
}

std::uint32_t Palette::window_around(std::size_t rank) const {
  const std::size_t end = std::max(std::min(rank + kWindow / 2, size_), kWindow);
  return static_cast<std::uint32_t>(end - kWindow);
}

/// Goes outwards from the tone's own window, for as long as luma leaves a chance.
NearestColor Palette::search_all(Tone tone, float hue) const {
  const std::uint32_t middle = window_for(tone[0]);
  NearestColor best = in_window(tone, hue, middle);
  const auto has_chance = [&](float gap) { return gap * std::abs(gap) < best.distance; };
  const auto compare = [&](std::uint32_t first) {
    const NearestColor match = in_window(tone, hue, first);
    best = match.distance < best.distance ? match : best;
  };
  for (std::uint32_t first = middle; first > 0 && has_chance(tone[0] - lumas_[first]);) {
    first -= std::min<std::uint32_t>(first, kWindow);
    compare(first);
  }
  for (std::size_t end = middle + kWindow; end < size_ && has_chance(lumas_[end + 1] - tone[0]);) {
    end = std::min(end + kWindow, size_);
    compare(static_cast<std::uint32_t>(end - kWindow));
  }
  return best;
}

float Palette::spacing(std::size_t rank) const {
  float least = 255 * 255;
  for (std::size_t other = 0; other < size_; ++other) {
    const float distance = squared(tones_[other] - tones_[rank]);
    if (distance > 0) least = std::min(least, distance);
  }
  return std::sqrt(least);
}

}  // namespace gifwright
