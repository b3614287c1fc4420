#include "encode/lossy/tuning.hpp"

#include <cmath>

#include "base/tune.hpp"

namespace gifwright {
namespace {

constexpr double kDefaultQuality = 90;
TUNE(kPriceScale, 4.0F);
TUNE(kQualityPerE, 22.0F);
TUNE(kPriceFloor, 0.1F);
TUNE(kLumaTop, 0.0F);
TUNE(kChromaTop, 0.0F);
TUNE(kLumaDiffusion, 0.4F);
TUNE(kChromaDiffusion, 0.6F);
TUNE(kBeam, 12);
TUNE(kCells, 8192);
TUNE(kRounds, 4);
TUNE(kPasses, 1);
constexpr float kFullDiffusion = 0.94F;

}  // namespace

Tuning::Tuning(const EncoderOptions& options)
    : price(kPriceFloor + kPriceScale *
            std::expm1(static_cast<float>(100 - options.quality.value_or(kDefaultQuality)) /
                       kQualityPerE)),
      luma_diffusion(kLumaDiffusion + kLumaTop * 6 / (6 + price)),
      chroma_diffusion(kChromaDiffusion + kChromaTop * 6 / (6 + price)),
      ordered(options.dither == Dither::ordered),
      beam((size_t)kBeam),
      histogram_cells((size_t)kCells),
      palette_rounds((unsigned)kRounds),
      passes((unsigned)kPasses) {
  // Colors that were not made for the picture can only come near it by mixing.
  const bool given_colors = !options.palette.empty();
  if (options.dither == Dither::diffusion || (options.dither == Dither::automatic && given_colors)) {
    luma_diffusion = chroma_diffusion = kFullDiffusion;
  } else if (options.dither != Dither::automatic) {
    luma_diffusion = chroma_diffusion = 0;
  }
  if (options.effort == Effort::fast) {
    beam = 3;
    histogram_cells = 2048;
    palette_rounds = 2;
  } else if (options.effort == Effort::max) {
    beam = 32;
    histogram_cells = 32768;
    palette_rounds = 16;
    passes = 3;
  }
}

}  // namespace gifwright
