#include "lossy/tuning.hpp"

#include <cmath>

namespace gifwright {
namespace {

// Lambda grows by the same factor for each step down in quality, which makes size fall about
// evenly. These two only name the points of the curve of size against error, and do not move it.
constexpr double kLambdaScale = 4;
constexpr double kQualityPerFold = 20;
/// At quality 100. At 0, strings would be cut for gains smaller than a color's rounding.
constexpr double kLeastLambda = 0.25;

/// Film grain changes a pixel by about this squared distance.
constexpr float kGrain = 35;
/// Only below about this lambda is it worth telling grain from change. bench/fit.py fits both.
constexpr float kGrainLambda = 0.8F;

// The weight of an error in luma falls with this power of the texture around it. A higher power
// moves bytes from texture to calm parts. That saves a still 2% of its bytes at equal score, but
// in an animation rough texture also flickers and goes stale. bench/fit.py fits both.
constexpr float kLumaMasking = 0.5F;
constexpr float kStillLumaMasking = 0.68F;

// Texture shows no bands, and dither there breaks up strings. But it hides no hue that is wrong
// over an area, so errors of hue are remembered for long. The limits are in steps of a Tone. They
// keep the large errors at an edge from turning into grain beside it. bench/fit.py fits the first
// five.
constexpr float kTextureLumaPull = 0.18F;
constexpr float kTextureHuePull = 0.2F;
constexpr float kTextureLumaRetention = 0.65F;
constexpr float kTextureHueRetention = 0.82F;
constexpr float kTextureLumaLimit = 3;
constexpr float kTextureHueLimit = 30;
/// A long memory mends hues with specks of color, which stand out where they never move. In a
/// still, each 10% less error in hue that it buys costs 1% more bytes at equal ssimulacra.
constexpr float kStillHueRetention = 0.5F;

// On a slope, a weak pull with a long memory takes the tiles out of a gradient for the fewest
// bytes. The scores alone would have less of it, so these were set by the banding of a gradient.
constexpr float kSlopeLumaPull = 0.14F;
constexpr float kSlopeHuePull = 0.22F;
constexpr float kSlopeRetention = 0.93F;
constexpr float kSlopeLimit = 16;
/// A weak pull leaves a trace of the tiles' edges. At the top of the quality scale, a still's pull
/// grows to this, which removes the trace. In an animation that would only add error and bytes.
constexpr float kTopPull = 0.6F;
constexpr float kLambdaOfHalfPull = 0.6F;

// In a crowded table, the colors that a pixel could mix lie far apart, and mixing them shows as
// grain. So texture keeps only these shares of its pull there, and the colors lean more instead,
// which costs no bytes. bench/fit.py fits these six.
constexpr float kCrowdedLumaShare = 0.45F;
constexpr float kCrowdedHueShare = 0.35F;
constexpr float kRoomyLumaLean = 0.05F;
constexpr float kRoomyHueLean = 0.14F;
constexpr float kCrowdedLumaLean = 0.15F;
constexpr float kCrowdedHueLean = 0.15F;
/// The search's lambda levels off at this share of the error that the table leaves anyway. Below
/// that, strings would be cut short for gains that nobody could see beside it.
constexpr float kLambdaPerTableError = 0.07F;

float noise_for(float lambda) { return kGrain * lambda / (lambda + kGrainLambda); }

Mixing mixing_for(const TuningOptions& options) {
  if (options.dither == Dither::ordered) return Mixing::ordered;
  // Colors that were not made for the picture can only come near it by mixing.
  const bool must_mix = options.dither == Dither::automatic && options.has_palette;
  return must_mix || options.dither == Dither::diffusion ? Mixing::diffused : Mixing::slight;
}

constexpr Tone lanes(float luma, float hue) { return Tone{luma, hue, hue, 0}; }

constexpr Diffusion kNoDiffusion{Tone{}, Tone{}, Tone{}};
constexpr Diffusion kNearlyFull{lanes(0.94F, 0.94F), lanes(0.94F, 0.94F), lanes(16, 16)};

Diffusion diffusion_in_texture(Dither dither, Mixing mixing) {
  if (mixing == Mixing::diffused) return kNearlyFull;
  if (dither != Dither::automatic) return kNoDiffusion;
  return {lanes(kTextureLumaPull, kTextureHuePull),
          lanes(kTextureLumaRetention, kTextureHueRetention),
          lanes(kTextureLumaLimit, kTextureHueLimit)};
}

Diffusion diffusion_on_slopes(Dither dither, Mixing mixing) {
  if (mixing == Mixing::diffused) return kNearlyFull;
  if (dither != Dither::automatic) return kNoDiffusion;
  return {lanes(kSlopeLumaPull, kSlopeHuePull), lanes(kSlopeRetention, kSlopeRetention),
          lanes(kSlopeLimit, kSlopeLimit)};
}

constexpr unsigned kThoroughSamples = 262144;
constexpr unsigned kThoroughCells = 32768;
constexpr unsigned kThoroughRounds = 16;

/// Bits for the coming frames with these numbers, from 1.
constexpr std::uint32_t frames(std::initializer_list<unsigned> numbers) {
  std::uint32_t bits = 0;
  for (const unsigned number : numbers) bits |= 1U << (number - 1);
  return bits;
}

template <class T>
T by_effort(Effort effort, T fast, T normal, T max) {
  if (effort == Effort::fast) return fast;
  return effort == Effort::max ? max : normal;
}

}  // namespace

double Tuning::lambda_for(double quality) {
  return kLeastLambda + kLambdaScale * std::expm1((100 - quality) / kQualityPerFold);
}

double Tuning::quality_for(double lambda) {
  return 100 - kQualityPerFold * std::log1p((lambda - kLeastLambda) / kLambdaScale);
}

Tuning::Tuning(const TuningOptions& options, double quality)
    : lambda(static_cast<float>(lambda_for(quality))),
      noise(noise_for(lambda)),
      luma_masking(kLumaMasking),
      mixing(mixing_for(options)),
      in_texture(diffusion_in_texture(options.dither, mixing)),
      on_slopes(diffusion_on_slopes(options.dither, mixing)),
      in_batches(mixing == Mixing::slight),
      looked_at(by_effort(options.effort, frames({3}), frames({1, 2, 4, 7}),
                          frames({1, 2, 3, 4, 5, 7, 9, 11}))),
      beam(by_effort<std::size_t>(options.effort, 3, 12, kMaxBeam)),
      reach(by_effort(options.effort, 1.2F, 4.0F, 5.0F)),
      slack(by_effort(options.effort, 1.0F, 2.5F, 3.0F)),
      good_enough(by_effort(options.effort, 1.7F, 0.0F, 0.0F)),
      skip_below(by_effort(options.effort, 2.0F, 0.6F, 0.3F)),
      most_samples(by_effort(options.effort, 4096U, 32768U, kThoroughSamples)),
      histogram_cells(by_effort(options.effort, 2048U, 8192U, kThoroughCells)),
      palette_rounds(by_effort(options.effort, 1U, 4U, kThoroughRounds)),
      passes(by_effort(options.effort, 1U, 1U, 3U)) {}

Tuning Tuning::for_a_table(const TableStrain& strain) const {
  Tuning fitted = *this;
  const float least = kLambdaPerTableError * strain.error;
  fitted.lambda = std::sqrt(lambda * lambda + least * least);
  if (mixing != Mixing::slight) return fitted;
  fitted.in_texture.pull *=
      blend(lanes(1, 1), lanes(kCrowdedLumaShare, kCrowdedHueShare), strain.crowding);
  fitted.lean = blend(lanes(kRoomyLumaLean, kRoomyHueLean),
                      lanes(kCrowdedLumaLean, kCrowdedHueLean), strain.crowding);
  return fitted;
}

Tuning Tuning::for_a_still(Effort effort) const {
  Tuning still = *this;
  ++still.passes;
  still.luma_masking = kStillLumaMasking;
  if (mixing == Mixing::slight && in_texture.pull[0] > 0) {
    still.in_texture.retention = lanes(kTextureLumaRetention, kStillHueRetention);
  }
  if (effort == Effort::fast) return still;
  still.in_batches = false;
  if (mixing == Mixing::slight && on_slopes.pull[0] > 0) {
    const float excess = lambda / kLambdaOfHalfPull;
    still.on_slopes.pull =
        blend(on_slopes.pull, lanes(kTopPull, kTopPull), 1 / (1 + excess * excess));
  }
  still.most_samples = kThoroughSamples;
  still.histogram_cells = kThoroughCells;
  still.palette_rounds = kThoroughRounds;
  return still;
}

}  // namespace gifwright
