#include "clip/clock.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// A long pause is written as several frames. This bounds them to some thousands: about 50 days.
constexpr double kMaxDurationMs = 4294967295;
constexpr std::int64_t kShortestMs = kMinDelayMs;

/// The first tick of this rate from a time on. At a rate of 0, every time is one.
double next_tick_ms(double time_ms, double fps) {
  if (fps == 0) return time_ms;
  const double period_ms = 1000 / fps;
  // A source whose own delays were rounded misses its ticks by up to half a step.
  const double tolerance_ms = std::min(period_ms / 4, kDelayStepMs / 2.0);
  return std::ceil((time_ms - tolerance_ms) / period_ms) * period_ms;
}

}  // namespace

double Timing::paced_ms(double length_ms) const {
  return std::max<double>(length_ms / speed,
                          short_frames == ShortFrames::stretched ? kMinDelayMs : 0);
}

double Timing::shown_ms(const TimeSpan& span) const {
  return next_tick_ms(span.to_ms, fps) - next_tick_ms(span.from_ms, fps);
}

std::optional<double> Clock::advance(double length_ms) {
  const double paced_ms = timing_.paced_ms(length_ms);
  require(length_ms >= 0 && paced_ms <= kMaxDurationMs,
          "a frame's duration must lie between 0 and 49 days");
  if (paced_ms > length_ms / timing_.speed + kSameTimeMs) ++counts_.stretched;
  const TimeSpan time{now_ms_, now_ms_ + paced_ms};
  now_ms_ = time.to_ms;

  const bool has_tick = timing_.fps == 0 || timing_.shown_ms(time) > 0;
  const bool has_room =
      timing_.frame_cap == 0 || shown_ + (timing_.holds_ending ? 1 : 0) < timing_.frame_cap;
  if (shown_ > 0 && !(has_tick && has_room)) {
    ++counts_.off_beat;
    return std::nullopt;
  }
  ++shown_;
  return next_tick_ms(time.from_ms, timing_.fps);
}

bool Clock::allows_split(double at_ms) {
  const bool has_room =
      !timing_.splits_per_ms || static_cast<double>(splits_) < at_ms * *timing_.splits_per_ms;
  ++(has_room ? splits_ : counts_.unsplit);
  return has_room;
}

std::int64_t Clock::time_left_until(double end_ms) const {
  constexpr double kHalvesGoUp = 1e-6;
  return std::llround(end_ms / kDelayStepMs + kHalvesGoUp) * kDelayStepMs - stored_ms_;
}

std::optional<std::uint64_t> Clock::delay_until(double end_ms) {
  const std::int64_t left_ms = time_left_until(end_ms);
  if (left_ms < std::int64_t{kDelayStepMs}) {
    ++counts_.too_short;
    return std::nullopt;
  }
  // A frame of one step gets two, and the frames after it make up for that.
  const std::int64_t delay_ms = std::max(left_ms, kShortestMs);
  stored_ms_ += delay_ms;
  ++stored_frames_;
  return delay_ms;
}

Clock::LastDelays Clock::last_delays(double end_ms, std::optional<std::uint64_t> before_ms) {
  std::int64_t left_ms = time_left_until(end_ms);
  if (before_ms && left_ms < kShortestMs) {
    const std::int64_t both_ms = static_cast<std::int64_t>(*before_ms) + left_ms;
    if (both_ms >= 2 * kShortestMs || stored_frames_ == 1) {
      before_ms = std::max(both_ms - kShortestMs, kShortestMs);
    } else {
      before_ms.reset();
      left_ms = both_ms;
      ++counts_.too_short;
    }
  }
  return {before_ms, static_cast<std::uint64_t>(std::max(left_ms, kShortestMs)) +
                         nearest_delay_ms(timing_.end_pause_ms)};
}

std::uint64_t delay_to_store(std::uint64_t delay_ms, std::optional<std::uint32_t> stored_ms) {
  return stored_ms && played_delay_ms(*stored_ms) == delay_ms ? *stored_ms : delay_ms;
}

std::vector<std::uint32_t> delays_to_store(Sequence& gif, Clock& clock) {
  std::vector<std::uint32_t> delays_ms;
  std::optional<std::uint32_t> stored_ms;
  const auto store = [&](std::uint64_t delay_ms) {
    delays_ms.push_back(static_cast<std::uint32_t>(delay_to_store(delay_ms, stored_ms)));
  };
  const auto take = [&](const TimedFrame& frame) {
    if (clock.now_ms() > 0) store(clock.delay_until(clock.now_ms()).value());
    clock.advance(frame.time.length_ms());
    stored_ms = frame.gif->stored_delay_ms;
    return true;
  };
  gif.play_all({take, Detail::times});
  store(clock.last_delays(clock.now_ms(), std::nullopt).last_ms);
  return delays_ms;
}

}  // namespace gifwright
