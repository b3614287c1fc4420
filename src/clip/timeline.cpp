#include "clip/timeline.hpp"

#include <utility>

#include "base/failure.hpp"

namespace gifwright {

void Timeline::add(const Picture& picture, double duration_ms, const GifFrame* gif) {
  const double from_ms = std::exchange(end_.duration_ms, end_.duration_ms + duration_ms);
  const bool is_first = end_.pictures++ == 0;
  const bool is_marked = open_.user_input || (gif && gif->user_input);
  const Rect changed = patcher_.compare(picture);
  if (!is_first && changed.empty() && merging_ != Merging::none &&
      !(is_marked && merging_ == Merging::unmarked_frames)) {
    return;
  }
  const std::optional delay_ms = is_first ? std::nullopt : clock_.delay_until(from_ms);
  if (delay_ms) close_frame(*delay_ms);
  patcher_.apply(picture, changed);

  open_ = {};
  if (!gif) return;
  open_.user_input = gif->user_input;
  open_.stored_delay_ms = gif->stored_delay_ms;
  // A stored image shows its picture only on top of the frame before it.
  if (gif->original && (is_first || delay_ms)) open_.original = *gif->original;
}

void Timeline::add_blocks(Bytes blocks) {
  ByteVector& coming = patcher_.coming_extensions();
  coming.insert(coming.end(), blocks.begin(), blocks.end());
}

void Timeline::close_frame(std::uint64_t delay_ms) {
  if (held_) deliver_(std::move(*held_));
  held_ = patcher_.cut(delay_ms);
  held_->user_input = open_.user_input;
  held_->stored_delay_ms = open_.stored_delay_ms;
  held_->original = std::exchange(open_.original, std::nullopt);
}

TimelineEnd Timeline::finish() {
  feed_.finish();
  require(end_.pictures > 0, "a GIF needs at least one frame");
  const auto [before_ms, last_ms] =
      clock_.last_delays(end_.duration_ms, held_ ? std::optional(held_->delay_ms) : std::nullopt);
  if (held_ && before_ms) {
    held_->delay_ms = *before_ms;
  } else if (held_) {
    patcher_.take_back(*held_);
    held_.reset();
    open_.original.reset();
  }
  close_frame(last_ms);
  deliver_(std::move(held_).value());
  end_.extensions = std::move(patcher_.coming_extensions());
  end_.counts = clock_.counts();
  return std::move(end_);
}

}  // namespace gifwright
