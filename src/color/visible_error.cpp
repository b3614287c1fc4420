// Structural dissimilarity, in luma and in hue, at several scales. In each small block, the error
// is set against the contrast that hides it. Then both pictures are halved, and the same is done
// again. Blur shows at the finest scale. Grain and dither fade with each halving, while bands,
// stale areas and wrong hues stay.

#include "color/visible_error.hpp"

#include <vector>

#include "color/tone.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kBlockSide = 4;
constexpr unsigned kScales = 3;

// These were set by the widths that look best under 13 budgets on five videos, by ssimulacra and
// SSIMULACRA 2. bench/fit.py fits them by how good the widths are that a budget then chooses.
/// Even a flat block hides error as one of this variance would. Blur lies at edges and grain in
/// flat parts, so a smaller variance leads to smaller pictures.
constexpr float kLeastVariance = 1000;
/// Each scale counts so many times as much as the finer one before it.
constexpr double kLumaPerScale = 0.8;
constexpr double kHuePerScale = 2;
/// What hue counts at the finest scale, where luma counts 1.
constexpr double kFinestHue = 0.1;

struct TonePlane {
  [[nodiscard]] Tone at(std::uint32_t x, std::uint32_t y) const {
    return tones[std::size_t{y} * width + x];
  }

  std::uint32_t width;
  std::uint32_t height;
  std::vector<Tone> tones{};
};

/// Transparent pixels count as middle gray.
TonePlane tones_on_gray(const Picture& picture) {
  const Tone gray = to_tone(0x808080);
  TonePlane plane{picture.rect().width, picture.rect().height};
  plane.tones.reserve(picture.pixels().size());
  for (const Pixel pixel : picture.pixels()) {
    plane.tones.push_back(blend(gray, to_tone(pixel), static_cast<float>(pixel >> 24) / 255));
  }
  return plane;
}

TonePlane halved(const TonePlane& fine) {
  TonePlane coarse{fine.width / 2, fine.height / 2};
  coarse.tones.reserve(fine.tones.size() / 4);
  for (std::uint32_t y = 0; y + 1 < fine.height; y += 2) {
    for (std::uint32_t x = 0; x + 1 < fine.width; x += 2) {
      coarse.tones.push_back(
          (fine.at(x, y) + fine.at(x + 1, y) + fine.at(x, y + 1) + fine.at(x + 1, y + 1)) / 4);
    }
  }
  return coarse;
}

/// Each lane is judged on its own, so detail in luma hides no wrong hue.
Tone block_error(const TonePlane& reference, const TonePlane& shown, std::uint32_t left,
                 std::uint32_t top) {
  constexpr float kPixels = kBlockSide * kBlockSide;
  Tone sum_a{};
  Tone sum_b{};
  Tone squares{};
  Tone error{};
  for (std::uint32_t y = top; y < top + kBlockSide; ++y) {
    for (std::uint32_t x = left; x < left + kBlockSide; ++x) {
      const Tone a = reference.at(x, y);
      const Tone b = shown.at(x, y);
      sum_a += a;
      sum_b += b;
      squares += a * a + b * b;
      error += (a - b) * (a - b);
    }
  }
  const Tone variances = squares - (sum_a * sum_a + sum_b * sum_b) / kPixels;
  return error / (variances + kLeastVariance * kPixels);
}

/// The mean over the blocks. It is 0 if there is none.
Tone mean_error(const TonePlane& reference, const TonePlane& shown) {
  ToneSum sum;
  for (std::uint32_t y = 0; y + kBlockSide <= reference.height; y += kBlockSide) {
    for (std::uint32_t x = 0; x + kBlockSide <= reference.width; x += kBlockSide) {
      sum.add(block_error(reference, shown, x, y), 1);
    }
  }
  return sum.weight() > 0 ? sum.mean() : Tone{};
}

}  // namespace

double visible_error(const Picture& reference, const Picture& shown) {
  TonePlane wanted = tones_on_gray(reference);
  TonePlane got = tones_on_gray(shown);
  double luma_weight = 1;
  double hue_weight = kFinestHue;
  double sum = 0;
  for (unsigned scale = 0; scale < kScales; ++scale) {
    const Tone error = mean_error(wanted, got);
    sum += luma_weight * error[0] + hue_weight * (error[1] + error[2]);
    luma_weight *= kLumaPerScale;
    hue_weight *= kHuePerScale;
    wanted = halved(wanted);
    got = halved(got);
  }
  return sum;
}

}  // namespace gifwright
