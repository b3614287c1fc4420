// Structural dissimilarity at several scales. In each small block, the error is set against the
// contrast that hides it. Blur loses only the finest scales, while bands, streaks and stale pixels
// remain when both pictures are halved again and again.

#include "color/visible_error.hpp"

#include <array>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "color/tone.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kBlockSide = 4;
/// From the full size down.
constexpr std::array kScaleWeights{0.1, 0.3, 0.3, 0.3};
/// Even a flat block hides error as one of this variance would.
constexpr float kLeastVariance = 58;

struct TonePlane {
  /// Transparent pixels count as middle gray.
  explicit TonePlane(const Picture& picture)
      : width(picture.rect().width), height(picture.rect().height) {
    const Tone gray = to_tone(0x808080);
    tones.reserve(picture.pixels().size());
    for (const Pixel pixel : picture.pixels()) {
      tones.push_back(gray + (to_tone(pixel) - gray) * (static_cast<float>(pixel >> 24) / 255));
    }
  }

  [[nodiscard]] Tone at(std::size_t x, std::size_t y) const { return tones[y * width + x]; }

  void halve() {
    std::size_t next = 0;
    for (std::size_t y = 0; y + 1 < height; y += 2) {
      for (std::size_t x = 0; x + 1 < width; x += 2) {
        tones[next++] = (at(x, y) + at(x + 1, y) + at(x, y + 1) + at(x + 1, y + 1)) / 4;
      }
    }
    width /= 2;
    height /= 2;
  }

  std::size_t width;
  std::size_t height;
  std::vector<Tone> tones;
};

float block_error(const TonePlane& a, const TonePlane& b, std::size_t left, std::size_t top) {
  constexpr float kPixels = kBlockSide * kBlockSide;
  Tone sum_a{};
  Tone sum_b{};
  float squares = 0;
  float error = 0;
  for (std::size_t y = top; y < top + kBlockSide; ++y) {
    for (std::size_t x = left; x < left + kBlockSide; ++x) {
      sum_a += a.at(x, y);
      sum_b += b.at(x, y);
      squares += squared(a.at(x, y)) + squared(b.at(x, y));
      error += squared(a.at(x, y) - b.at(x, y));
    }
  }
  const float variances = squares - (squared(sum_a) + squared(sum_b)) / kPixels;
  return error / (variances + kLeastVariance * kPixels);
}

}  // namespace

double visible_error(const Picture& reference, const Picture& shown) {
  TonePlane a(reference);
  TonePlane b(shown);
  double total = 0;
  for (const double weight : kScaleWeights) {
    double sum = 0;
    std::size_t blocks = 0;
    for (std::size_t y = 0; y + kBlockSide <= a.height; y += kBlockSide) {
      for (std::size_t x = 0; x + kBlockSide <= a.width; x += kBlockSide, ++blocks) {
        sum += block_error(a, b, x, y);
      }
    }
    if (blocks > 0) total += weight * sum / static_cast<double>(blocks);
    a.halve();
    b.halve();
  }
  return total;
}

}  // namespace gifwright
