#include "rate/steering.hpp"

#include <algorithm>
#include <cmath>

namespace gifwright {
namespace {

// These are shares of the size aimed at.
/// The forecast is trusted as much as so many bytes that were really written.
constexpr double kTrust = 0.05;
/// A miss is spread as if so much more were to come. Otherwise the last frames would have to make
/// up for all of it, and would look it.
constexpr double kCushion = 0.08;
/// Towards the end there is less to go wrong, and a miss of up to this much is let be.
constexpr double kLeeway = 0.01;
/// The record of a pass is this fine, so it does not grow with the number of frames.
constexpr double kRecordStep = 0.002;

/// Raising the quality redraws what stands still, and lowering it again gives nothing back. So
/// bytes to spare are doubted, up to this share of those to come.
constexpr double kDoubt = 0.06;
/// A forecast that is farther off is not worth following to the end: another pass looks better.
constexpr double kMaxSwing = 12;
constexpr double kMaxStep = 0.5;

}  // namespace

void Profile::scale_to(double total) {
  const double factor = total / total_bytes();
  for (Point& point : points_) point.bytes *= factor;
}

double Profile::bytes_at(double time_ms) const {
  const auto after = std::ranges::upper_bound(points_, time_ms, {}, &Point::time_ms);
  if (after == points_.end()) return total_bytes();
  const Point& before = after[-1];
  return std::lerp(before.bytes, after->bytes,
                   (time_ms - before.time_ms) / (after->time_ms - before.time_ms));
}

Steering::Steering(const Forecast& forecast, double aim_bytes, double max_quality)
    : forecast_(forecast),
      aim_bytes_(aim_bytes),
      max_quality_(max_quality),
      quality_(forecast.quality) {}

double Steering::growth(double quality) const {
  return std::exp(forecast_.slope * (quality - forecast_.quality));
}

double Steering::next_quality(const FrameOutcome& frame) {
  const auto bytes = static_cast<double>(frame.data_bytes + frame.other_bytes);
  time_ms_ += static_cast<double>(frame.delay_ms);
  spent_bytes_ += bytes;
  level_bytes_ += bytes / growth(quality_);
  weighted_change_ += bytes / growth(quality_) * (quality_ - forecast_.quality);
  if (level_bytes_ - hindsight_.total_bytes() > kRecordStep * std::max(aim_bytes_, level_bytes_)) {
    hindsight_.add(time_ms_, level_bytes_);
  }

  const Profile& profile = forecast_.profile;
  const double expected = profile.bytes_at(time_ms_);
  const double trust = kTrust * aim_bytes_;
  if (!first_miss_bytes_) first_miss_bytes_ = level_bytes_ - expected;
  const double bias = (level_bytes_ - *first_miss_bytes_ + trust) / (expected + trust);
  const double mean = mean_quality();
  const double to_come = (profile.total_bytes() - expected) * bias * growth(mean);
  const double cushion = kCushion * aim_bytes_;
  const double leeway = kLeeway * aim_bytes_ * expected / profile.total_bytes();
  const double miss = spent_bytes_ + to_come - aim_bytes_;
  const double let_be = std::clamp(miss, -std::max(leeway, kDoubt * to_come), leeway);
  const double left = std::max(to_come - (miss - let_be) + cushion, 1.0);
  double wanted = mean + std::log(left / (to_come + cushion)) / forecast_.slope;

  wanted = std::clamp(wanted, forecast_.quality - kMaxSwing, forecast_.quality + kMaxSwing);
  wanted = std::clamp(wanted, quality_ - kMaxStep, quality_ + kMaxStep);
  // Going back to 100 would repair all loss at once.
  if (quality_ < 100) wanted = std::min(wanted, kMaxLossyQuality);
  return quality_ = std::clamp(wanted, 1.0, max_quality_);
}

double Steering::mean_quality() const {
  return forecast_.quality + weighted_change_ / std::max(level_bytes_, 1.0);
}

Profile Steering::hindsight() const {
  Profile whole = hindsight_;
  whole.add(time_ms_, level_bytes_);
  return whole;
}

}  // namespace gifwright
