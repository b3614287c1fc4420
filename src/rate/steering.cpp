#include "rate/steering.hpp"

#include <algorithm>
#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

// These are shares of the whole.
/// The forecast is trusted as much as so many bytes that were really written.
constexpr double kTrust = 0.05;
/// What frames took against their forecast is forgotten over about this much.
constexpr double kMemory = 0.2;
/// Toward the end there is less to go wrong, and a miss of up to this much is let be. Otherwise the
/// last frames would have to make up for all of it, and would look it.
constexpr double kLeeway = 0.014;
/// A frame that takes so much is worth waiting for, to code it again.
constexpr double kLargeFrame = 0.02;
/// A hopeless pass goes on for this much after its first frame, to tell what size could be met.
constexpr double kEnoughToProject = 0.12;
/// The first frame is of another kind than the rest, and counts for no more than this.
constexpr double kFirstFrameWeight = 0.01;

// These are in fineness.
/// Raising the quality redraws what stands still, and lowering it again gives nothing back. So it
/// rises slowly, except near the end and in a frame that can be coded again.
constexpr double kMostRise = 0.04;
/// A frame is coded again if those after it would otherwise have to differ from it by more.
constexpr double kMostStep = 0.3;
/// No frame falls farther below the mean of those before. Another pass looks better.
constexpr double kMostFall = 1.3;
/// Nor does an early frame fall farther than this below the first, which is 8 points. On a screen,
/// 10% of the bytes can mean 20 points, so one frame that the forecast missed would otherwise send
/// all that follow it to the lowest quality. A smaller bound repeats more passes.
constexpr double kMostDrift = 0.4;

constexpr std::size_t kMaxAttempts = 6;

}  // namespace

Steering::Steering(const Forecast& forecast, double limit_bytes, double max_quality)
    : forecast_(forecast),
      limit_bytes_(limit_bytes),
      max_quality_(max_quality),
      quality_(forecast.quality),
      track_record_{kTrust * forecast.total_bytes(), kTrust * forecast.total_bytes()},
      hindsight_(forecast.quality, forecast.slope) {}

Steering::TrackRecord Steering::track_record_with(double bytes) const {
  const double weight =
      time_ms_ == 0 ? std::min(kFirstFrameWeight * forecast_.total_bytes() / frame_bytes_, 1.0) : 1;
  const double kept = std::exp(-weight * frame_bytes_ / (kMemory * forecast_.total_bytes()));
  return {track_record_.actual * kept + weight * bytes / forecast_.growth(quality_),
          track_record_.expected * kept + weight * frame_bytes_};
}

/// At the quality at hand.
double Steering::bytes_to_come(double passed_bytes, const TrackRecord& track_record) const {
  return std::max(forecast_.total_bytes() - passed_bytes, 0.0) * track_record.actual /
         track_record.expected * forecast_.growth(quality_);
}

/// The nearest to the quality at hand with which the file ends near enough to the aim.
double Steering::fineness_to_land(double spent_bytes, double to_come_bytes,
                                  double passed_bytes) const {
  const double leeway = kLeeway * passed_bytes / forecast_.total_bytes();
  const double end_bytes = spent_bytes + to_come_bytes;
  const double wanted_bytes =
      std::clamp(end_bytes, (kAim - leeway) * limit_bytes_, (kAim + leeway) * limit_bytes_);
  const double growth = std::max(wanted_bytes - spent_bytes, 1.0) / std::max(to_come_bytes, 1.0);
  const bool is_over = spent_bytes > wanted_bytes;
  return is_over ? fineness_of(1) : fineness_of(quality_) + std::log(growth) / forecast_.slope;
}

/// A fall harms only the frames that are left, so it may be deeper toward the end.
double Steering::least_fineness() const {
  if (time_ms_ == 0) return fineness_of(1);
  const double total_bytes = forecast_.total_bytes() + 1;
  const double share_left = std::max(total_bytes - passed_bytes_, 1.0) / total_bytes;
  return std::max(fineness_of(mean_quality()) - kMostFall,
                  opening_fineness_ - kMostDrift / std::sqrt(share_left));
}

void Steering::set_quality(double fineness) {
  fineness = std::max(fineness, least_fineness());
  if (fineness == fineness_of(quality_)) return;
  // Going back to 100 would repair all loss at once.
  quality_ = quality_at(fineness, quality_ < 100 ? std::min(max_quality_, kMaxLossyQuality) : 100);
}

double Steering::next_quality() {
  attempts_.clear();
  // The forecast's times and the file's are rounded apart.
  frame_bytes_ = forecast_.bytes_by(time_ms_ + kDelayStepMs) - passed_bytes_;
  const double wanted =
      fineness_to_land(spent_bytes_, bytes_to_come(passed_bytes_, track_record_), passed_bytes_);
  const double share_of_rest = frame_bytes_ / (forecast_.total_bytes() - passed_bytes_ + 1);
  set_quality(may_retry() ? wanted
                          : std::min(wanted, fineness_of(quality_) + kMostRise + share_of_rest));
  return quality_;
}

bool Steering::may_retry() const { return frame_bytes_ >= kLargeFrame * forecast_.total_bytes(); }

/// Where a frame's size jumps, attempts fall on either side of the jump. Then the largest one that
/// fits is the best, or else the smallest.
double Steering::best_attempt_fineness() const {
  const auto rank = [this](const Attempt& attempt) {
    return spent_bytes_ + attempt.bytes <= limit_bytes_ ? attempt.bytes : -attempt.bytes;
  };
  return std::ranges::max(attempts_, {}, rank).fineness;
}

std::optional<double> Steering::retry_quality(std::size_t bytes) {
  const auto own_bytes = static_cast<double>(bytes);
  const double passed_bytes = passed_bytes_ + frame_bytes_;
  const double to_come_bytes = bytes_to_come(passed_bytes, track_record_with(own_bytes));
  const Attempt now =
      attempts_.emplace_back(Attempt{fineness_of(quality_), own_bytes + to_come_bytes});
  const double rest = fineness_to_land(spent_bytes_ + own_bytes, to_come_bytes, passed_bytes);
  if (std::abs(rest - now.fineness) <= kMostStep || attempts_.size() > kMaxAttempts) {
    return std::nullopt;
  }

  double slope = forecast_.slope;
  if (attempts_.size() > 1) {
    const Attempt& before = attempts_.end()[-2];
    const double seen =
        std::log((now.bytes + 1) / (before.bytes + 1)) / (now.fineness - before.fineness);
    slope = std::clamp(seen, slope / 3, slope * 3);
  }
  const double room_bytes = std::max(kAim * limit_bytes_ - spent_bytes_, 1.0);
  const double tried = quality_;
  set_quality(attempts_.size() == kMaxAttempts
                  ? best_attempt_fineness()
                  : now.fineness + std::log(room_bytes / (now.bytes + 1)) / slope);
  return quality_ == tried ? std::nullopt : std::optional(quality_);
}

void Steering::record(const FrameOutcome& frame) {
  const auto bytes = static_cast<double>(frame.data_bytes + frame.other_bytes);
  const double level_bytes = bytes / forecast_.growth(quality_);
  if (time_ms_ == 0) opening_fineness_ = fineness_of(quality_);
  hindsight_.add(time_ms_, level_bytes);
  weighted_fineness_ += level_bytes * fineness_of(quality_);
  lowest_quality_ = std::min(lowest_quality_, quality_);
  highest_quality_ = std::max(highest_quality_, quality_);
  track_record_ = track_record_with(bytes);
  spent_bytes_ += bytes;
  passed_bytes_ += frame_bytes_;
  time_ms_ += static_cast<double>(frame.delay_ms);

  const double first_bytes = forecast_.bytes_by(0);
  const double share = (passed_bytes_ - first_bytes) / (forecast_.total_bytes() - first_bytes + 1);
  if (highest_quality_ == 1 && spent_bytes_ > limit_bytes_ && share >= kEnoughToProject &&
      share < 1 - kEnoughToProject) {
    fail({ErrorCode::over_budget, "the lowest quality does not fit"});
  }
}

double Steering::mean_quality() const {
  if (lowest_quality_ == highest_quality_) return lowest_quality_;
  return quality_at(weighted_fineness_ / hindsight_.total_bytes(), highest_quality_);
}

double Steering::projected_bytes() const {
  return spent_bytes_ + bytes_to_come(passed_bytes_, track_record_);
}

}  // namespace gifwright
