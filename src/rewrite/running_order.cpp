#include "rewrite/running_order.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "format/syntax.hpp"

namespace gifwright {
namespace {

std::uint32_t existing(std::uint32_t frame, std::uint32_t count) {
  if (frame == FrameSpan::kLast) return count - 1;
  if (frame < count) return frame;
  fail({ErrorCode::invalid_argument, "there is no frame " + std::to_string(frame) +
                                         ": the GIF has frames 0 to " + std::to_string(count - 1)});
}

[[noreturn]] void refuse_empty(const Info& info) {
  const std::string hundredths = std::to_string(100 + info.duration_ms % 1000 / 10).substr(1);
  fail({ErrorCode::invalid_argument,
        "the selection is empty: the GIF has frames 0 to " + std::to_string(info.frame_count - 1) +
            ", from 0 to " + std::to_string(info.duration_ms / 1000) + "." + hundredths + " s"});
}

void reverse_spans(std::vector<FrameSpan>& spans) {
  std::ranges::reverse(spans);
  for (FrameSpan& span : spans) std::swap(span.first, span.last);
}

void drop_last_frame(std::vector<FrameSpan>& spans) {
  if (spans.empty()) return;
  auto& [first, last] = spans.back();
  if (first == last) return spans.pop_back();
  last = first < last ? last - 1 : last + 1;
}

}  // namespace

bool selects_all(const Selection& selection) {
  const auto& [frames, start_ms, end_ms, reverse, bounce] = selection;
  return frames.empty() && start_ms == 0 && end_ms == 0 && !reverse && !bounce;
}

RunningOrder::RunningOrder(const Selection& selection, FrameStore& store, bool plays_once)
    : store_(store),
      start_ms_(selection.start_ms),
      end_ms_(selection.end_ms == 0 ? HUGE_VAL : selection.end_ms) {
  require(start_ms_ >= 0 && end_ms_ >= 0, "a time must be 0 or more");
  const std::uint32_t count = store.info().frame_count;
  const auto [low, high] = frames_in_time();
  const FrameSpan all;
  for (const FrameSpan& span : selection.frames.empty() ? std::span(&all, 1) : selection.frames) {
    const std::uint32_t first = existing(span.first, count);
    const std::uint32_t last = existing(span.last, count);
    if (std::max(first, last) < low || std::min(first, last) > high) continue;
    spans_.push_back({std::clamp(first, low, high), std::clamp(last, low, high)});
  }
  if (spans_.empty()) refuse_empty(store.info());
  if (selection.reverse) reverse_spans(spans_);
  if (selection.bounce) bounce(plays_once);
}

/// Of the frame's time, what lies between the start and the end, in whole steps.
std::uint64_t RunningOrder::share_ms(std::uint32_t frame) const {
  const FrameStore::Entry& entry = store_[frame];
  const auto from = static_cast<double>(entry.start_ms);
  const double to = from + played_delay_ms(entry.control.delay_ms);
  const double share = std::min(to, end_ms_) - std::max(from, start_ms_);
  return share > 0 ? nearest_delay_ms(static_cast<std::uint64_t>(share)) : 0;
}

FrameSpan RunningOrder::frames_in_time() const {
  std::optional<FrameSpan> found;
  for (std::uint32_t frame = 0; frame < store_.info().frame_count; ++frame) {
    if (share_ms(frame) > 0) found = FrameSpan{found ? found->first : frame, frame};
  }
  if (found) return *found;
  // A time too short for any share still shows a picture.
  const auto duration_ms = static_cast<double>(store_.info().duration_ms);
  if (start_ms_ >= std::min(end_ms_, duration_ms)) refuse_empty(store_.info());
  const std::uint32_t frame = store_.frame_at(static_cast<std::uint64_t>(start_ms_)).value_or(0);
  return {frame, frame};
}

/// The first frame of the next play ends the way back, unless there is none.
void RunningOrder::bounce(bool plays_once) {
  std::vector<FrameSpan> back = spans_;
  drop_last_frame(back);
  reverse_spans(back);
  if (!plays_once) drop_last_frame(back);
  spans_.insert(spans_.end(), back.begin(), back.end());
}

std::uint64_t RunningOrder::frame_count() const {
  std::uint64_t count = 0;
  for (const auto& [first, last] : spans_) {
    count += std::max(first, last) - std::min(first, last) + 1;
  }
  return count;
}

std::uint64_t RunningOrder::jump_count() const {
  std::uint64_t count = 0;
  for (const auto& [first, last] : spans_) count += first - std::min(first, last) + 1;
  return count;
}

std::uint64_t RunningOrder::stored_delay_ms(std::uint32_t frame) const {
  const std::uint32_t stored = store_[frame].control.delay_ms;
  const std::uint64_t share = share_ms(frame);
  return share == played_delay_ms(stored) ? stored : std::max<std::uint64_t>(share, kMinDelayMs);
}

}  // namespace gifwright
