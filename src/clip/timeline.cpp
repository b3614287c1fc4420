#include "clip/timeline.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

constexpr std::int64_t kStep = kDelayStepMs;
constexpr std::int64_t kShortest = kMinDelayMs;
}  // namespace

void Timeline::add(const Picture& picture, double duration_ms) {
  const Rect changed = patcher_.compare(picture, picture.rect());
  if (begun_ && (!changed.empty() || keep_duplicates_)) {
    // A frame of one step is stretched to two, and the frames after it make up for that.
    if (const std::int64_t left = time_left_until(source_ms_); left >= kStep) close_frame(left);
  }
  patcher_.apply(picture, changed);
  source_ms_ += duration_ms;
  begun_ = true;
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
    if (both >= 2 * kShortest || held_is_first_) {
      held_->delay_ms = static_cast<std::uint64_t>(std::max(both - kShortest, kShortest));
    } else {
      patcher_.take_back(*held_);
      held_.reset();
      left = both;
    }
  }
  close_frame(left);
  held_->delay_ms += nearest_delay_ms(end_pause_ms_);
  deliver_(std::move(*held_));
}

}  // namespace gifwright
