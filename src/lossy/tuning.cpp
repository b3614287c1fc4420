#include "lossy/tuning.hpp"

#include <cmath>

namespace gifwright {
namespace {

// Lambda grows by the same factor for each step down in quality, which makes size fall about
// evenly.
constexpr double kLambdaScale = 4;
constexpr double kQualityPerFold = 22;
/// At quality 100. At 0, strings would be cut for gains smaller than a color's rounding.
constexpr double kLeastLambda = 0.1;

/// Film grain is about this large. Only a lambda near 0 tells it from change.
float noise_for(float lambda) { return 30 * lambda / (lambda + 2); }

Mixing mixing_for(const TuningOptions& options) {
  if (options.dither == Dither::ordered) return Mixing::ordered;
  // Colors that were not made for the picture can only come near it by mixing.
  const bool must_mix = options.dither == Dither::automatic && options.has_palette;
  return must_mix || options.dither == Dither::diffusion ? Mixing::diffused : Mixing::slight;
}

constexpr Tone shares(float luma, float hue) { return Tone{luma, hue, hue, 0}; }

constexpr Diffusion kNearlyFull{shares(0.94F, 0.94F), shares(0.94F, 0.94F)};

/// Texture shows no bands, and dither there only breaks up strings. This much pays for its bytes.
Diffusion diffusion_in_texture(Dither dither, Mixing mixing) {
  constexpr Tone kPaying = shares(0.18F, 0.06F);
  if (mixing == Mixing::diffused) return kNearlyFull;
  return dither == Dither::automatic ? Diffusion{kPaying, kPaying} : Diffusion{Tone{}, Tone{}};
}

/// A weak pull with a long memory takes the tiles out of a gradient for the fewest bytes. It leaves
/// a trace of their edges, which a full pull removes at the top of the quality scale.
Diffusion diffusion_on_slopes(Dither dither, Mixing mixing, float lambda) {
  constexpr Tone kWeakPull = shares(0.2F, 0.3F);
  constexpr Tone kRetention = shares(0.93F, 0.93F);
  constexpr float kLambdaOfHalfPull = 0.6F;
  if (mixing == Mixing::diffused) return kNearlyFull;
  if (dither != Dither::automatic) return Diffusion{Tone{}, Tone{}};
  const float excess = lambda / kLambdaOfHalfPull;
  return {kWeakPull + (kRetention - kWeakPull) / (1 + excess * excess), kRetention};
}

/// From this pull on, dither needs each pixel's error to place the next one.
constexpr float kStrongPull = 0.35F;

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
      mixing(mixing_for(options)),
      in_texture(diffusion_in_texture(options.dither, mixing)),
      on_slopes(diffusion_on_slopes(options.dither, mixing, lambda)),
      in_batches(mixing != Mixing::ordered && on_slopes.pull[0] < kStrongPull),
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

Tuning Tuning::for_a_still(Effort effort) const {
  Tuning still = *this;
  ++still.passes;
  if (effort == Effort::fast) return still;
  still.in_batches = false;
  still.most_samples = kThoroughSamples;
  still.histogram_cells = kThoroughCells;
  still.palette_rounds = kThoroughRounds;
  return still;
}

}  // namespace gifwright
