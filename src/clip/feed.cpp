#include "clip/feed.hpp"

#include <cmath>
#include <utility>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// A long pause is written as several frames. This bounds them to some thousands: about 50 days.
constexpr double kMaxDurationMs = 4294967295;
/// A frame is split where an overlay comes or goes only if each side gets this long. An eye does
/// not mind less, and a split costs a frame.
constexpr double kLeastSplitMs = 100;

/// The places within a frame, counted from its start in the input, at which the overlays change.
std::vector<double> splits_of(const TimedFrame& frame, std::span<const Overlay> overlays) {
  const double length_ms = frame.time.length_ms();
  std::vector<double> splits{0, length_ms};
  for (const Overlay& overlay : overlays) {
    for (const double time_ms : {overlay.start_ms, overlay.end_ms}) {
      const double at_ms = time_ms - frame.input_ms;
      if (at_ms < kLeastSplitMs || at_ms > length_ms - kLeastSplitMs) continue;
      const auto after = std::ranges::lower_bound(splits, at_ms);
      if (std::min(*after - at_ms, at_ms - after[-1]) >= kLeastSplitMs) splits.insert(after, at_ms);
    }
  }
  if (frame.is_backwards) std::ranges::reverse(splits);
  return splits;
}

}  // namespace

void PictureConsumer::consume(Sequence& sequence, const TimeSpan& span,
                              const FeedSettings& settings, ThreadPool& pool) {
  Feed feed(settings, pool, *this);
  sequence.play(span, Direction::forwards, feed.receiver());
  feed.finish();
}

FrameReceiver Feed::receiver() {
  const auto take = [this](const TimedFrame& frame) {
    add(frame);
    return true;
  };
  return {take, Detail::pictures, std::bind_front(&Feed::add_blocks, this)};
}

double next_tick_ms(double time_ms, double fps) {
  if (fps == 0) return time_ms;
  const double period_ms = 1000 / fps;
  // A source whose own delays were rounded misses its ticks by up to half a step.
  const double tolerance_ms = std::min(period_ms / 4, kDelayStepMs / 2.0);
  return std::ceil((time_ms - tolerance_ms) / period_ms) * period_ms;
}

void Feed::add(const TimedFrame& frame) {
  const double length_ms = frame.time.length_ms();
  require(length_ms >= 0 && length_ms / settings_.speed <= kMaxDurationMs,
          "a frame's duration must lie between 0 and 49 days");
  if (settings_.overlays.empty()) {
    add_part(frame, length_ms / settings_.speed, 0);
  } else {
    const std::vector<double> splits = splits_of(frame, settings_.overlays);
    for (std::size_t i = 1; i < splits.size(); ++i) {
      add_part(frame, std::abs(splits[i] - splits[i - 1]) / settings_.speed,
               frame.input_ms + (splits[i] + splits[i - 1]) / 2);
    }
  }
  report_progress(settings_.progress, ++frames_, 0);
}

void Feed::add_part(const TimedFrame& frame, double duration_ms, double input_ms) {
  const double start_ms = next_tick_ms(now_ms_, settings_.fps);
  const bool has_tick =
      settings_.fps == 0 || next_tick_ms(now_ms_ + duration_ms, settings_.fps) > start_ms;
  const std::uint64_t cap = settings_.frame_cap;
  const bool has_room = cap == 0 || pictures_ + (settings_.holds_ending() ? 1 : 0) < cap;
  if (pictures_ > 0 && !(has_tick && has_room)) {
    drop(frame, input_ms);
  } else {
    release(start_ms);
    const Rect changed = unite(std::exchange(unseen_, {}), frame.changed);
    held_ = &overlays_.apply(intake_.take(frame.picture, changed, frame.format), input_ms);
    ending_.reset();
    ++pictures_;
  }
  now_ms_ += duration_ms;
  if (settings_.fps == 0 && cap == 0) release(now_ms_);
}

void Feed::drop(const TimedFrame& frame, double input_ms) {
  intake_.skip(frame.picture);
  const Rect whole = rect_of(frame.picture);
  const Rect changed = intersect(frame.changed, whole);
  unseen_ = unite(unseen_, changed);
  if (!settings_.holds_ending() || pictures_ == settings_.frame_cap) return;
  if (!ending_ || ending_->picture.rect() != whole || ending_->format != frame.format) {
    ending_ = {picture_of(frame.picture), frame.format, 0, 0};
  } else {
    paste(ending_->picture, part_of(frame.picture, changed), changed.left, changed.top);
  }
  ending_->from_ms = now_ms_;
  ending_->input_ms = input_ms;
}

void Feed::release(double end_ms) {
  if (!held_) return;
  end_ms = std::max(end_ms, held_from_ms_);
  consumer_.add(*std::exchange(held_, nullptr), end_ms - std::exchange(held_from_ms_, end_ms));
  if (!blocks_.empty()) consumer_.add_blocks(std::exchange(blocks_, {}));
}

void Feed::add_blocks(Bytes blocks) {
  if (!held_) return consumer_.add_blocks(blocks);
  blocks_.insert(blocks_.end(), blocks.begin(), blocks.end());
}

void Feed::finish() {
  if (ending_) {
    release(ending_->from_ms);
    held_ = &overlays_.apply(intake_.take(ending_->picture.view(), unseen_, ending_->format),
                             ending_->input_ms);
  }
  release(now_ms_);
  consumer_.finish();
}

}  // namespace gifwright
