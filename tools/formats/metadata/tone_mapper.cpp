// Light up to half of HDR's reference white stays as it is. All above it shares the other half of
// sRGB's range, along a hyperbola that starts with the same slope and ends at the brightest light
// that the file says it has. If that is reference white, the hyperbola is a straight line.

#include "formats/metadata/tone_mapper.hpp"

#include <cmath>

namespace gifwright::tools {
namespace {

constexpr double kReferenceWhiteNits = 203;  // ITU-R BT.2408
constexpr double kHlgDisplayNits = 1000;
constexpr float kKnee = 0.5;
/// Of each table. Every 8-bit sample has an entry of its own, and sRGB's darkest steps have two.
constexpr unsigned kTableSteps = 32 * 255;

/// ITU-R BT.2100, table 4.
double pq_nits(double signal) {
  const double root = std::pow(signal, 1 / 78.84375);
  const double ratio = std::max(root - 0.8359375, 0.0) / (18.8515625 - 18.6875 * root);
  return 10000 * std::pow(ratio, 1 / 0.1593017578125);
}

/// ITU-R BT.2100, table 5.
double hlg_scene_light(double signal) {
  return signal <= 0.5 ? signal * signal / 3
                       : (std::exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

/// The hyperbola is x / (1 + squeeze x), where x is the light above the knee.
float squeeze_for(const CodePoints& points) {
  const bool is_stated = points.transfer == CodePoints::kPq && points.peak_nits > 0;
  const double peak = std::max(points.peak_nits / kReferenceWhiteNits, 1.0);
  return static_cast<float>(1 / (1.0 - kKnee) - (is_stated ? 1 / (peak - kKnee) : 0));
}

template <class Entry>
Entry look_up(const std::vector<Entry>& table, float share) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and lround() is a call.
  return table[static_cast<unsigned>(std::clamp(share, 0.0F, 1.0F) * kTableSteps + 0.5F)];
}

}  // namespace

ToneMapper::ToneMapper(const CodePoints& points, const Matrix& primaries)
    : primaries_(primaries), squeeze_(squeeze_for(points)) {
  constexpr double kSystemGamma = 1.2;
  const bool is_hlg = points.transfer == CodePoints::kHlg;
  for (unsigned step = 0; step <= kTableSteps; ++step) {
    const double share = step / double{kTableSteps};
    const double signal = points.signal(share);
    light_.push_back(static_cast<float>(is_hlg ? hlg_scene_light(signal)
                                               : pq_nits(signal) / kReferenceWhiteNits));
    if (is_hlg) {
      gain_.push_back(static_cast<float>(std::pow(share * share, kSystemGamma - 1) *
                                         kHlgDisplayNits / kReferenceWhiteNits));
    }
    const double coded =
        share <= 0.0031308 ? 12.92 * share : 1.055 * std::pow(share, 1 / 2.4) - 0.055;
    coded_.push_back(static_cast<std::uint8_t>(std::lround(255 * coded)));
  }
}

Pixel ToneMapper::to_srgb(Light light) const {
  const float gain =
      gain_.empty()
          ? 1
          : look_up(gain_, std::sqrt(0.2627F * light[0] + 0.678F * light[1] + 0.0593F * light[2]));
  for (float& value : light) {
    value *= gain;
    const float excess = std::max(value - kKnee, 0.0F);
    value = std::min(value, kKnee) + excess / (1 + squeeze_ * excess);
  }
  Pixel pixel = 0;
  for (unsigned i = 0; i < 3; ++i) {
    const float linear =
        light[0] * primaries_[0][i] + light[1] * primaries_[1][i] + light[2] * primaries_[2][i];
    pixel |= Pixel{look_up(coded_, linear)} << 8 * i;
  }
  return pixel;
}

void ToneMapper::convert(std::span<Pixel> pixels) const {
  for (Pixel& pixel : pixels) {
    const auto light = [&](unsigned i) { return light_[channel(pixel, i) * kTableSteps / 255]; };
    pixel = to_srgb({light(0), light(1), light(2)}) | (pixel & kOpaqueBlack);
  }
}

void ToneMapper::convert(const std::uint16_t* samples, std::span<Pixel> pixels) const {
  for (Pixel& pixel : pixels) {
    const auto light = [&](unsigned i) {
      return light_[(samples[i] * kTableSteps + 32767) / 65535];
    };
    pixel = to_srgb({light(0), light(1), light(2)}) | (samples[3] + 128U) / 257 << 24;
    samples += 4;
  }
}

}  // namespace gifwright::tools
