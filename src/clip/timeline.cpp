#include "clip/timeline.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

constexpr std::int64_t kStep = kDelayStepMs;
constexpr std::int64_t kShortest = kMinDelayMs;
/// A long pause is written as several frames. This bounds them to some thousands: about 50 days.
constexpr double kMaxDurationMs = 4294967295;

}  // namespace

void Timeline::add(const Picture& picture, double duration_ms) {
  require(duration_ms >= 0 && duration_ms / speed_ <= kMaxDurationMs,
          "a frame's duration must lie between 0 and 49 days");
  const Rect changed = patcher_.compare(picture, picture.rect());
  if (begun_ && (!changed.empty() || keep_duplicates_)) {
    const double end_ms = next_tick_ms();
    last_tick_ms_ = end_ms;
    // A frame of one step is stretched to two, and the frames after it make up for that.
    if (const std::int64_t left = time_left_until(end_ms); left >= kStep) close_frame(left);
  }
  patcher_.apply(picture, changed);
  source_ms_ += duration_ms / speed_;
  begun_ = true;
}

/// Where the latest picture ends: with resampling, at the first tick that shows a later one.
double Timeline::next_tick_ms() const {
  if (fps_ == 0) return source_ms_;
  const double period_ms = 1000 / fps_;
  // A source whose own delays were rounded misses its ticks by up to half a step.
  const double tolerance_ms = std::min(period_ms / 4, kDelayStepMs / 2.0);
  return std::ceil((source_ms_ - tolerance_ms) / period_ms) * period_ms;
}

std::int64_t Timeline::time_left_until(double time_ms) const {
  constexpr double kHalvesGoUp = 1e-6;
  return std::llround(time_ms / kDelayStepMs + kHalvesGoUp) * kStep - written_ms_;
}

void Timeline::close_frame(std::int64_t delay_ms) {
  delay_ms = std::max(delay_ms, kShortest);
  if (held_) {
    deliver_(std::move(*held_));
    held_is_first_ = false;
  }
  held_ = patcher_.cut(static_cast<std::uint64_t>(delay_ms));
  written_ms_ += delay_ms;
}

void Timeline::finish() {
  std::int64_t left = time_left_until(source_ms_);
  if (held_ && left < kShortest) {
    // The last picture has too little time. It shares with the one before, or one of them goes.
    const std::int64_t both = static_cast<std::int64_t>(held_->delay_ms) + left;
    if (fps_ != 0 && next_tick_ms() == last_tick_ms_) {
      held_->delay_ms = static_cast<std::uint64_t>(std::max(both, kShortest));
      const ByteVector orphans = patcher_.cut(0).extensions;
      coming_extensions().insert(coming_extensions().begin(), orphans.begin(), orphans.end());
      return deliver_last();
    }
    if (both >= 2 * kShortest || held_is_first_) {
      held_->delay_ms = static_cast<std::uint64_t>(std::max(both - kShortest, kShortest));
    } else {
      patcher_.take_back(*held_);
      held_.reset();
      left = both;
    }
  }
  close_frame(left);
  deliver_last();
}

void Timeline::deliver_last() {
  held_->delay_ms += nearest_delay_ms(end_pause_ms_);
  deliver_(std::move(*held_));
}

}  // namespace gifwright
