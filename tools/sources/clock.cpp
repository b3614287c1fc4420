#include "sources/clock.hpp"

#include <algorithm>

namespace gifwright::tools {
namespace {

/// Times that are sums of different terms may differ by this much, and still be the same time.
constexpr double kSameTimeMs = 0.01;

/// The part of a frame that lies in `window`. A frame of no duration is in if its start is.
std::optional<Span> overlap(const Span& frame, const Span& window) {
  if (frame.from_ms >= window.to_ms - kSameTimeMs) return std::nullopt;
  const bool starts_inside = frame.from_ms >= window.from_ms - kSameTimeMs;
  if (!starts_inside && frame.to_ms <= window.from_ms + kSameTimeMs) return std::nullopt;
  return Span{starts_inside ? frame.from_ms : window.from_ms, std::min(frame.to_ms, window.to_ms)};
}

Span step(double& time_ms, double duration_ms) {
  const double from_ms = time_ms;
  time_ms += duration_ms;
  return {from_ms, time_ms};
}

}  // namespace

double Clock::next_delay_ms() {
  const std::vector<double>& delays = timing_.delays_ms;
  return delays[std::min<std::uint64_t>(now_.delays_used++, delays.size() - 1)];
}

std::optional<Span> Clock::advance(std::optional<double> own_ms) {
  const bool has_delays = !timing_.delays_ms.empty();
  const double duration_ms = own_ms ? *own_ms : has_delays ? next_delay_ms() : timing_.untimed_ms;
  const std::optional chosen = overlap(step(now_.input_ms, duration_ms), timing_.part);
  if (!chosen) return std::nullopt;
  const double shown_ms = own_ms && has_delays ? next_delay_ms() : chosen->length_ms();
  return overlap(step(now_.clip_ms, shown_ms), wanted_);
}

bool Clock::finished() const {
  return now_.input_ms >= timing_.part.to_ms - kSameTimeMs ||
         now_.clip_ms >= wanted_.to_ms - kSameTimeMs;
}

double Clock::unwanted_ms() const {
  const double before_part_ms = std::max(timing_.part.from_ms - now_.input_ms, 0.0);
  // With delays, the clip's time depends on the number of frames, which a seek does not learn.
  if (!timing_.delays_ms.empty()) return before_part_ms;
  return before_part_ms + std::max(wanted_.from_ms - now_.clip_ms, 0.0);
}

void Clock::skip_ms(double duration_ms) {
  const std::optional chosen = overlap(step(now_.input_ms, duration_ms), timing_.part);
  if (chosen) now_.clip_ms += chosen->length_ms();
}

std::uint64_t Clock::skip_untimed(std::uint64_t count) {
  for (std::uint64_t skipped = 0; skipped < count; ++skipped) {
    const Position before = now_;
    if (advance(std::nullopt)) {
      now_ = before;
      return skipped;
    }
  }
  return count;
}

}  // namespace gifwright::tools
