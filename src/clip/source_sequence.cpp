#include "clip/source_sequence.hpp"

#include <utility>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "clip/backwards.hpp"
#include "transform/intake.hpp"

namespace gifwright {
namespace {

/// A seek in a video decodes from a key frame on, which takes about as long as playing this much.
constexpr double kWorthASeekMs = 2000;

[[noreturn]] void blame_source() {
  fail({ErrorCode::callback_failed, "the frames could not be read"});
}

}  // namespace

DelayList::DelayList(std::span<const double> delays_ms)
    : delays_ms_(delays_ms.begin(), delays_ms.end()), starts_ms_{0} {
  for (const double delay : delays_ms.first(delays_ms.size() - 1)) {
    starts_ms_.push_back(starts_ms_.back() + delay);
  }
}

double DelayList::delay_ms(std::uint64_t frame) const {
  return frame < delays_ms_.size() ? delays_ms_[static_cast<std::size_t>(frame)]
                                   : delays_ms_.back();
}

double DelayList::start_ms(std::uint64_t frame) const {
  if (frame < starts_ms_.size()) return starts_ms_[static_cast<std::size_t>(frame)];
  return starts_ms_.back() + static_cast<double>(frame + 1 - starts_ms_.size()) * delays_ms_.back();
}

std::uint64_t DelayList::frame_at(double time_ms) const {
  const double time = time_ms + kSameTimeMs;
  const auto listed = std::ranges::upper_bound(starts_ms_, time) - starts_ms_.begin() - 1;
  return static_cast<std::uint64_t>(listed) +
         static_cast<std::uint64_t>(std::max(time - starts_ms_.back(), 0.0) / delays_ms_.back());
}

SourceSequence::SourceSequence(FrameSource source, DelayList delays, MakePicture make_picture)
    : source_(std::move(source)),
      delays_(std::move(delays)),
      make_picture_(std::move(make_picture)) {
  const bool is_timed = source_.kind != SourceKind::pictures;
  const double duration_ms = is_timed ? source_.duration_ms : delays_.start_ms(source_.frames);
  facts_ = {duration_ms, source_.frames, duration_ms > 0 && source_.kind < SourceKind::video};
}

/// Makes the current frame, or one that follows, the one on show at this time.
void SourceSequence::approach(double time_ms) {
  const bool has_passed = time_ms + kSameTimeMs < (current_ ? current_->from_ms : next_ms_);
  const double gap_ms = source_.kind >= SourceKind::video ? kWorthASeekMs : kSameTimeMs;
  if (!has_passed && (!source_.seek || time_ms <= next_ms_ + gap_ms)) return;
  require(source_.seek != nullptr, "this job reads frames again, so their source needs a seek");

  const bool counts_frames = source_.kind == SourceKind::pictures;
  if (facts_.is_exact) time_ms = std::min(time_ms, facts_.duration_ms - 2 * kSameTimeMs);
  const double wanted =
      counts_frames ? static_cast<double>(delays_.frame_at(time_ms)) : std::max(time_ms, 0.0);
  current_.reset();
  picture_ = {};
  forget_position();
  const std::optional<double> found = call_back(source_.seek, wanted);
  if (!found) blame_source();
  require(*found >= 0 && *found <= wanted + kSameTimeMs, "a source's seek has gone past its aim");
  next_picture_ = counts_frames ? static_cast<std::uint64_t>(*found) : 0;
  next_ms_ = counts_frames ? delays_.start_ms(next_picture_) : *found;
}

/// False at the end.
bool SourceSequence::advance() {
  current_.reset();
  SourceFrame frame;
  const Step step = call_back(source_.next, frame);
  if (step == Step::finished) {
    facts_.duration_ms = next_ms_;
    facts_.is_exact = true;
    return false;
  }
  if (step != Step::ready) blame_source();
  lacks_picture_ = make_picture_ && !frame.picture.pixels;
  if (!lacks_picture_) show(frame);
  const double duration_ms =
      frame.duration_ms ? *frame.duration_ms : delays_.delay_ms(next_picture_++);
  require(duration_ms >= 0 && duration_ms < kForever, "a frame's duration must be 0 or more");
  current_ = {next_ms_, next_ms_ + duration_ms};
  next_ms_ += duration_ms;
  return true;
}

void SourceSequence::show(const SourceFrame& frame) {
  require_pixels(frame.picture);
  const Rect whole = rect_of(frame.picture);
  changed_ = frame.changed && whole == rect_of(picture_) ? intersect(*frame.changed, whole) : whole;
  picture_ = frame.picture;
}

SourceFrame SourceSequence::make_current() {
  if (std::exchange(lacks_picture_, false)) show(call_back(make_picture_));
  return {picture_, {}, changed_};
}

bool SourceSequence::play_times(const TimeSpan& span, const FrameReceiver& receiver) const {
  for (std::uint64_t i = delays_.frame_at(span.from_ms); i < source_.frames; ++i) {
    const std::optional time = span.share_of({delays_.start_ms(i), delays_.start_ms(i + 1)});
    if (!time) break;
    if (!receiver.take({.time = *time, .input_ms = time->from_ms})) return false;
  }
  return true;
}

bool SourceSequence::play(const TimeSpan& span, Direction direction,
                          const FrameReceiver& receiver) {
  if (direction == Direction::backwards) return play_backwards(*this, span, receiver);
  if (facts_.is_exact && span.from_ms > 0 && span.from_ms >= facts_.duration_ms - kSameTimeMs)
    return true;
  if (receiver.detail == Detail::times && source_.kind == SourceKind::pictures &&
      source_.frames > 0) {
    return play_times(span, receiver);
  }
  approach(span.from_ms);
  const MakePicture on_demand = std::bind_front(&SourceSequence::make_current, this);
  bool is_first = true;
  for (bool more = current_ || advance(); more; more = !span.ends_by(next_ms_) && advance()) {
    const std::optional time = span.share_of(*current_);
    if (!time) continue;
    if (is_first || !receiver.makes_pictures) make_current();
    TimedFrame frame{picture_, lacks_picture_ ? Rect{} : changed_, *time, time->from_ms};
    if (std::exchange(is_first, false)) frame.changed = rect_of(picture_);
    if (lacks_picture_) frame.make_picture = &on_demand;
    if (!receiver.take(frame)) return false;
  }
  return true;
}

}  // namespace gifwright
