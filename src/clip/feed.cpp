#include "clip/feed.hpp"

#include <cmath>
#include <utility>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// A frame is split where an overlay comes or goes only if each side gets this long. An eye does
/// not mind less, and a split costs a frame.
constexpr double kLeastSplitMs = 100;
/// An animated overlay splits a frame into parts of at least this, so it moves on over a pause.
constexpr double kLeastAnimatedMs = 30;

/// The places within a frame, counted from its start in the input, at which the overlays change.
std::vector<double> splits_of(const TimedFrame& frame, std::span<const Layer> layers) {
  const double length_ms = frame.time.length_ms();
  std::vector<double> splits{0, length_ms};
  for (const Layer& layer : layers) {
    for (const double time_ms : {layer.overlay.start_ms, layer.overlay.end_ms}) {
      const double at_ms = (time_ms - frame.input_ms) / frame.input_pace;
      if (!(at_ms >= kLeastSplitMs && at_ms <= length_ms - kLeastSplitMs)) continue;
      const auto after = std::ranges::lower_bound(splits, at_ms);
      if (std::min(*after - at_ms, at_ms - after[-1]) >= kLeastSplitMs) splits.insert(after, at_ms);
    }
  }
  if (frame.is_backwards) std::ranges::reverse(splits);
  return splits;
}

/// When an animated overlay next changes, if that is long enough after this time of the result.
double next_animated_change_ms(std::span<const Layer> layers, double time_ms) {
  double next_ms = kForever;
  for (const Layer& layer : layers) {
    if (layer.animation)
      next_ms = std::min(next_ms,
                         layer.animation->next_change_ms(time_ms + kLeastAnimatedMs - kSameTimeMs));
  }
  return next_ms;
}

}  // namespace

void PictureConsumer::consume(Sequence& sequence, const Timing& timing, const PicturePlan& pictures,
                              ThreadPool& pool) {
  Clock clock(timing);
  Feed feed(clock, pictures, pool, *this);
  sequence.play_all(feed.receiver());
  feed.finish();
}

FrameReceiver Feed::receiver() {
  const auto take = [this](const TimedFrame& frame) {
    add(frame);
    return true;
  };
  return {take, Detail::pictures, std::bind_front(&Feed::add_blocks, this),
          clock_.timing().resamples() && !clock_.timing().holds_ending};
}

void Feed::add(const TimedFrame& frame) {
  if (plan_.overlays.empty()) return add_part(frame, frame.time.length_ms(), {}, frame.gif);
  const std::vector<double> splits = splits_of(frame, plan_.overlays);
  double from_ms = splits[0];
  for (std::size_t i = 1; i < splits.size(); ++i) {
    const double length_ms = std::abs(splits[i] - from_ms);
    const double end_ms = clock_.now_ms() + length_ms / clock_.timing().speed;
    if (i + 1 < splits.size() && !clock_.allows_split(end_ms)) continue;
    add_under_animations(frame, length_ms,
                         frame.input_ms + frame.input_pace * (from_ms + splits[i]) / 2);
    from_ms = splits[i];
  }
}

void Feed::add_under_animations(const TimedFrame& frame, double length_ms, double input_ms) {
  const double speed = clock_.timing().speed;
  for (bool is_last = false; !is_last;) {
    const double from_ms = clock_.now_ms();
    const double end_ms = from_ms + length_ms / speed;
    double to_ms = from_ms;
    do {
      to_ms = next_animated_change_ms(plan_.overlays, to_ms);
      is_last = end_ms - to_ms < kLeastAnimatedMs - kSameTimeMs;
    } while (!is_last && !clock_.allows_split(to_ms));
    const double part_ms = is_last ? length_ms : (to_ms - from_ms) * speed;
    add_part(frame, part_ms, {input_ms, from_ms + part_ms / speed / 2}, nullptr);
    length_ms -= part_ms;
  }
}

void Feed::add_part(const TimedFrame& frame, double length_ms, const OverlayTime& time,
                    const GifFrame* gif) {
  const double from_ms = clock_.now_ms();
  const std::optional<double> shown_from_ms = clock_.advance(length_ms);
  if (!shown_from_ms) return leave_out(frame, from_ms, time);
  release(*shown_from_ms);
  const SourceFrame shown =
      frame.make_picture ? (*frame.make_picture)() : SourceFrame{frame.picture, {}, frame.changed};
  const Rect changed = unite(std::exchange(unseen_, {}), shown.changed.value());
  held_ = &overlays_.apply(intake_.take(shown.picture, changed, frame.format), time);
  ending_.reset();
  if (!clock_.timing().resamples()) release(clock_.now_ms(), gif);
}

void Feed::leave_out(const TimedFrame& frame, double from_ms, const OverlayTime& time) {
  intake_.skip(frame.picture);
  const Rect whole = rect_of(frame.picture);
  const Rect changed = intersect(frame.changed, whole);
  unseen_ = unite(unseen_, changed);
  if (!clock_.saves_ending()) return;
  if (!ending_ || ending_->picture.rect() != whole || ending_->format != frame.format) {
    ending_ = {picture_of(frame.picture), frame.format, 0, {}};
  } else {
    paste(ending_->picture, part_of(frame.picture, changed), changed.left, changed.top);
  }
  ending_->from_ms = from_ms;
  ending_->time = time;
}

void Feed::release(double end_ms, const GifFrame* gif) {
  if (!held_) return;
  end_ms = std::max(end_ms, held_from_ms_);
  consumer_.add(*std::exchange(held_, nullptr), end_ms - std::exchange(held_from_ms_, end_ms), gif);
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
                             ending_->time);
  }
  release(clock_.now_ms());
}

}  // namespace gifwright
