#include "lossy/tuning.hpp"

#include <cmath>

namespace gifwright {
namespace {

/// It grows by the same factor for each step down, which makes size fall about evenly. Even at 100
/// it stays a little above 0, or strings would be cut for gains smaller than a color's rounding.
float price_for(double quality) {
  return static_cast<float>(0.1 + 4 * std::expm1((100 - quality) / 22));
}

/// Film grain is about this large. Only a price near 0 tells it from change.
float noise_for(float price) { return 30 * price / (price + 2); }

Mixing mixing_for(const EncoderOptions& options) {
  if (options.dither == Dither::ordered) return Mixing::ordered;
  // Colors that were not made for the picture can only come near it by mixing.
  const bool must_mix = options.dither == Dither::automatic && !options.palette.empty();
  return must_mix || options.dither == Dither::diffusion ? Mixing::diffused : Mixing::slight;
}

Tone diffusion_for(Dither dither, Mixing mixing) {
  // More of it softens bands further, but breaks up strings. This much pays for its bytes.
  constexpr Tone kPaying{0.32F, 0.12F, 0.12F, 0};
  constexpr Tone kNearlyFull{0.94F, 0.94F, 0.94F, 0};
  if (mixing == Mixing::diffused) return kNearlyFull;
  return dither == Dither::automatic ? kPaying : Tone{};
}

template <class T>
T by_effort(Effort effort, T fast, T normal, T max) {
  if (effort == Effort::fast) return fast;
  return effort == Effort::max ? max : normal;
}

}  // namespace

Tuning::Tuning(const EncoderOptions& options, double quality)
    : price(price_for(quality)),
      noise(noise_for(price)),
      mixing(mixing_for(options)),
      diffusion(diffusion_for(options.dither, mixing)),
      beam(by_effort<std::size_t>(options.effort, 3, 12, kMaxBeam)),
      histogram_cells(by_effort(options.effort, 2048U, 8192U, 32768U)),
      palette_rounds(by_effort(options.effort, 2U, 4U, 16U)),
      passes(by_effort(options.effort, 1U, 1U, 3U)) {}

}  // namespace gifwright
