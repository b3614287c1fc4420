// Structural dissimilarity. In each small block, the error is set against the contrast that hides
// it.

#include "color/visible_error.hpp"

#include "color/tone.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kBlockSide = 4;
/// Even a flat block hides error as one of this variance would.
constexpr float kLeastVariance = 58;

/// Transparent pixels count as middle gray.
Tone tone_on_gray(Pixel pixel) {
  const Tone gray = to_tone(0x808080);
  return gray + (to_tone(pixel) - gray) * (static_cast<float>(pixel >> 24) / 255);
}

float block_error(const Picture& reference, const Picture& shown, std::uint32_t left,
                  std::uint32_t top) {
  constexpr float kPixels = kBlockSide * kBlockSide;
  Tone sum_a{};
  Tone sum_b{};
  float squares = 0;
  float error = 0;
  for (std::uint32_t y = top; y < top + kBlockSide; ++y) {
    for (std::uint32_t x = left; x < left + kBlockSide; ++x) {
      const Tone a = tone_on_gray(*reference.at(x, y));
      const Tone b = tone_on_gray(*shown.at(x, y));
      sum_a += a;
      sum_b += b;
      squares += squared(a) + squared(b);
      error += squared(a - b);
    }
  }
  const float variances = squares - (squared(sum_a) + squared(sum_b)) / kPixels;
  return error / (variances + kLeastVariance * kPixels);
}

}  // namespace

double visible_error(const Picture& reference, const Picture& shown) {
  const Rect& rect = reference.rect();
  double sum = 0;
  std::size_t blocks = 0;
  for (std::uint32_t y = 0; y + kBlockSide <= rect.height; y += kBlockSide) {
    for (std::uint32_t x = 0; x + kBlockSide <= rect.width; x += kBlockSide, ++blocks) {
      sum += block_error(reference, shown, rect.left + x, rect.top + y);
    }
  }
  return blocks == 0 ? 0 : sum / static_cast<double>(blocks);
}

}  // namespace gifwright
