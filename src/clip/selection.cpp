#include "clip/selection.hpp"

#include <cmath>
#include <utility>

#include "base/failure.hpp"
#include "base/text.hpp"
#include "clip/clock.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

TimeSpan on_gif_clock(const TimeSpan& span) {
  const double from_ms = std::ceil(span.from_ms / kDelayStepMs - 0.5) * kDelayStepMs;
  const double to_ms = std::floor(span.to_ms / kDelayStepMs + 0.5) * kDelayStepMs;
  if (to_ms > from_ms) return {std::abs(from_ms), to_ms};
  // A time too short for any share still shows a picture.
  const double step_ms = std::floor(span.from_ms / kDelayStepMs) * kDelayStepMs;
  return {step_ms, step_ms + kDelayStepMs};
}

/// When each frame starts, and the last one ends. It looks no further than it has to.
std::vector<double> frame_starts(Sequence& input, std::span<const FrameSpan> spans) {
  std::uint32_t highest = 0;
  for (const auto& [first, last] : spans) highest = std::max({highest, first, last});
  std::vector<double> starts_ms{0};
  input.play_all({[&](const TimedFrame& frame) {
                    starts_ms.push_back(frame.time.to_ms);
                    return starts_ms.size() - 1 <= highest;
                  },
                  Detail::times});
  return starts_ms;
}

std::vector<Cut> cuts_of_frames(std::span<const FrameSpan> spans, Sequence& input) {
  if (spans.empty()) return {Cut{}};
  const std::vector<double> starts_ms = frame_starts(input, spans);
  const std::size_t count = starts_ms.size() - 1;
  require(count > 0, "the input has no frames");
  const auto existing = [count](std::uint32_t frame) -> std::size_t {
    if (frame == FrameSpan::kLast) return count - 1;
    require(frame < count, "there is no frame " + std::to_string(frame) +
                               ": the input has frames 0 to " + std::to_string(count - 1));
    return frame;
  };
  std::vector<Cut> cuts;
  for (const FrameSpan& span : spans) {
    const std::size_t first = existing(span.first);
    const std::size_t last = existing(span.last);
    cuts.push_back({{starts_ms[std::min(first, last)], starts_ms[std::max(first, last) + 1]},
                    first <= last ? Direction::forwards : Direction::backwards});
  }
  return cuts;
}

}  // namespace

bool FrameFilter::rises() const {
  const auto falls = [](const FrameSpan& span) { return span.first > span.last; };
  const auto goes_back = [](const FrameSpan& a, const FrameSpan& b) { return a.last >= b.first; };
  const auto overlap = [](const TimeSpan& a, const TimeSpan& b) { return a.to_ms > b.from_ms; };
  return std::ranges::none_of(frames, falls) &&
         std::ranges::adjacent_find(frames, goes_back) == frames.end() &&
         std::ranges::adjacent_find(parts, overlap) == parts.end();
}

void refuse_late_start(const Sequence& input) {
  fail({ErrorCode::invalid_argument,
        "the start is past the end, which is at " + seconds(input.facts().duration_ms)});
}

std::vector<Cut> cuts_for(const FrameFilter& filter, Sequence& input, bool in_steps) {
  const std::vector<Cut> of_frames = cuts_of_frames(filter.frames, input);
  // What follows a part that runs to the end can only be placed once that end is known.
  const auto is_open = [](const TimeSpan& part) { return part.to_ms == kForever; };
  if (input.facts().duration_ms == 0 && filter.parts.size() > 1 &&
      std::any_of(filter.parts.begin(), filter.parts.end() - 1, is_open)) {
    static_cast<void>(FrameCount(input));
  }
  const SequenceFacts facts = input.facts();
  std::vector<Cut> cuts;
  for (TimeSpan part : filter.parts.empty() ? std::vector{TimeSpan{}} : filter.parts) {
    require(part.from_ms >= 0 && part.to_ms >= 0, "a time must be 0 or more");
    require(part.from_ms < part.to_ms, "the selection is empty: its end must come after its start");
    if (in_steps) part = on_gif_clock(part);
    if (facts.is_exact && part.from_ms >= facts.duration_ms - kSameTimeMs) refuse_late_start(input);
    for (const Cut& cut : of_frames) {
      if (const std::optional share = part.share_of(cut.span))
        cuts.push_back({*share, cut.direction});
    }
  }
  if (!cuts.empty()) return cuts;
  const TimeSpan& first = of_frames.front().span;
  fail({ErrorCode::invalid_argument,
        "frame numbers and times both refer to the input, and the chosen frames, at " +
            seconds(first.from_ms) + " to " + seconds(first.to_ms) +
            ", lie outside the chosen time"});
}

FrameCount::FrameCount(Sequence& sequence, double speed) {
  const Timing stretching{speed, ShortFrames::stretched};
  std::optional<std::uint32_t> next;
  const auto take = [&](const TimedFrame& frame) {
    const double length_ms = frame.time.length_ms();
    ++frames;
    duration_ms += length_ms;
    shortest_ms = std::min(shortest_ms, length_ms);
    longest_ms = std::max(longest_ms, length_ms);
    stretched_ms += stretching.paced_ms(length_ms);
    if (frame.gif && std::exchange(next, frame.gif->number + 1) != frame.gif->number) ++jumps;
    return true;
  };
  sequence.play_all({take, Detail::times});
}

}  // namespace gifwright
