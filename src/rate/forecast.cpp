#include "rate/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "lossy/tuning.hpp"

namespace gifwright {
namespace {

/// Below about this lambda, the color table bounds the error, and the size levels off.
constexpr double kLambdaKnee = 0.3;
constexpr double kLeastSlope = 0.05;
constexpr double kMostSlope = 1.2;
/// In fineness. Over less, a slope would be mostly noise.
constexpr double kLeastBaseline = 0.1;

}  // namespace

double fineness_of(double quality) { return -std::log(Tuning::lambda_for(quality) + kLambdaKnee); }

double quality_at(double fineness, double max_quality) {
  if (fineness >= fineness_of(max_quality)) return max_quality;
  if (fineness <= fineness_of(1)) return 1;
  return std::clamp(Tuning::quality_for(std::exp(-fineness) - kLambdaKnee), 1.0, max_quality);
}

double Forecast::bytes_by(double time_ms) const {
  const auto after = std::ranges::upper_bound(frames_, time_ms, {}, &Milestone::start_ms);
  return after == frames_.begin() ? 0 : after[-1].sum_bytes;
}

double Forecast::growth(double other_quality) const {
  return std::exp(slope * (fineness_of(other_quality) - fineness_of(quality)));
}

double Forecast::quality_for(double bytes, double max_quality) const {
  return quality_at(fineness_of(quality) + std::log(bytes / total_bytes()) / slope, max_quality);
}

Forecast Forecast::at(double other_quality) const {
  Forecast moved = *this;
  const double factor = growth(other_quality);
  for (Milestone& frame : moved.frames_) frame.sum_bytes *= factor;
  moved.quality = other_quality;
  return moved;
}

void Forecast::learn_slope(const Forecast& other) {
  const double baseline = fineness_of(quality) - fineness_of(other.quality);
  slope = other.slope;
  if (std::abs(baseline) < kLeastBaseline || std::max(quality, other.quality) == 100) return;
  slope =
      std::clamp(std::log(total_bytes() / other.total_bytes()) / baseline, kLeastSlope, kMostSlope);
}

}  // namespace gifwright
