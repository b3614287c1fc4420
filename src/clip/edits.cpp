#include "clip/edits.hpp"

#include <cmath>
#include <utility>

#include "clip/backwards.hpp"

namespace gifwright {
namespace {

/// A receiver that passes each frame on, once `change` has changed it.
template <class Change>
FrameReceiver changing(const FrameReceiver& receiver, Change change) {
  const auto take = [&receiver, change](TimedFrame frame) {
    change(frame);
    return receiver.take(frame);
  };
  return receiver.through(take);
}

/// The same span, where time runs back from `end_ms`.
TimeSpan mirrored(const TimeSpan& span, double end_ms) {
  return {end_ms - span.to_ms, end_ms - span.from_ms};
}

/// Whether the cuts, for the most part, follow the input's own order.
bool rise(std::span<const Cut> cuts) {
  std::size_t steps_back = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i)
    steps_back += cuts[i].span.from_ms < cuts[i - 1].span.from_ms ? 1 : 0;
  return 2 * steps_back < cuts.size() - 1;
}

}  // namespace

SequenceFacts Joined::facts() const {
  SequenceFacts sum{.is_exact = true};
  for (const Sequence* input : inputs_) {
    const SequenceFacts own = input->facts();
    if (own.duration_ms == 0 && !own.is_exact) return {};
    sum = {sum.duration_ms + own.duration_ms, sum.frames + own.frames,
           sum.is_exact && own.is_exact};
  }
  return sum;
}

bool Joined::play_one(std::size_t index, double start_ms, const TimeSpan& span, Direction direction,
                      const FrameReceiver& receiver) {
  const SequenceFacts own = inputs_[index]->facts();
  if (own.is_exact && !span.share_of({start_ms, start_ms + own.duration_ms})) return true;
  return blame_(index, [&] {
    return inputs_[index]->play({std::max(span.from_ms - start_ms, 0.0), span.to_ms - start_ms},
                                direction, changing(receiver, [start_ms](TimedFrame& frame) {
                                  frame.time = frame.time.moved(start_ms);
                                  frame.input_ms += start_ms;
                                }));
  });
}

bool Joined::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  if (direction == Direction::forwards) {
    // An input that has been played to its end knows its length. An edit of it, such as a bounce,
    // may not, and then its last frame tells.
    double start_ms = 0;
    double end_ms = 0;
    const FrameReceiver watched =
        changing(receiver, [&](TimedFrame& frame) { end_ms = frame.time.to_ms; });
    for (std::size_t i = 0; i < inputs_.size() && !span.ends_by(start_ms); ++i) {
      if (!play_one(i, start_ms, span, direction, watched)) return false;
      const SequenceFacts own = inputs_[i]->facts();
      if (!own.is_exact && !span.is_all()) break;
      start_ms = own.is_exact ? start_ms + own.duration_ms : end_ms;
    }
    return true;
  }
  const SequenceFacts all = facts();
  if (!all.is_exact) return play_backwards(*this, span, receiver);
  double start_ms = all.duration_ms;
  for (std::size_t i = inputs_.size(); i-- > 0;) {
    start_ms = i == 0 ? 0 : start_ms - inputs_[i]->facts().duration_ms;
    if (!play_one(i, start_ms, span, direction, receiver)) return false;
  }
  return true;
}

void Joined::give_blocks(End end, const FrameReceiver& receiver) {
  for (Sequence* input : inputs_) input->give_blocks(end, receiver);
}

bool Rearranged::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  const bool has_blocks = span.is_all() && direction == Direction::forwards;
  if (has_blocks) give_blocks(End::before, receiver);
  const Detail detail = receiver.detail == Detail::originals ? Detail::pictures : receiver.detail;
  const FrameReceiver frames_only{
      .take = receiver.take, .detail = detail, .makes_pictures = receiver.makes_pictures};
  if (!play_frames(span, direction, frames_only)) return false;
  if (has_blocks) give_blocks(End::after, receiver);
  return true;
}

Trimmed::Trimmed(Sequence& input, std::vector<Cut> cuts)
    : Rearranged(input), cuts_(std::move(cuts)), starts_ms_{0} {
  const SequenceFacts whole = input.facts();
  const double end_ms = whole.duration_ms > 0 ? whole.duration_ms : kForever;
  for (const auto& [span, direction] : cuts_) {
    const double to_ms =
        whole.is_exact || span.to_ms == kForever ? std::min(span.to_ms, end_ms) : span.to_ms;
    starts_ms_.push_back(starts_ms_.back() + std::max(to_ms - span.from_ms, 0.0));
    facts_.duration_ms += std::max(std::min(to_ms, end_ms) - span.from_ms, 0.0);
  }
  if (whole.frame_ms() == 0) {
    facts_ = {};
    return;
  }
  facts_.frames =
      static_cast<std::uint64_t>(std::ceil((facts_.duration_ms - kSameTimeMs) / whole.frame_ms()));
  facts_.is_exact = whole.is_exact;
}

bool Trimmed::play_frames(const TimeSpan& span, Direction direction,
                          const FrameReceiver& receiver) {
  // Turning each cut round on its own could play the input from its start once for each of them.
  if (direction == Direction::backwards && cuts_.size() > 1 && !jumps_quickly() && rise(cuts_))
    return play_backwards(*this, span, receiver);
  for (std::size_t step = 0; step < cuts_.size(); ++step) {
    const std::size_t i = direction == Direction::forwards ? step : cuts_.size() - 1 - step;
    const Cut& cut = cuts_[i];
    const double start_ms = starts_ms_[i];
    const TimeSpan wanted{std::max(span.from_ms - start_ms, 0.0),
                          std::min(span.to_ms - start_ms, cut.span.length_ms())};
    if (wanted.ends_by(wanted.from_ms)) continue;
    const bool turns = cut.direction == Direction::backwards;
    const auto to_result = [&](TimedFrame& frame) {
      frame.time =
          (turns ? mirrored(frame.time, cut.span.to_ms) : frame.time.moved(-cut.span.from_ms))
              .moved(start_ms);
    };
    if (!input().play(turns ? mirrored(wanted, cut.span.to_ms) : wanted.moved(cut.span.from_ms),
                      turns ? opposite(direction) : direction, changing(receiver, to_result))) {
      return false;
    }
  }
  return true;
}

SequenceFacts Ordered::facts() const {
  const SequenceFacts leg = input().facts();
  return order_.bounces ? SequenceFacts{2 * leg.duration_ms, 2 * leg.frames} : leg;
}

bool Ordered::play_frames(const TimeSpan& /*span*/, Direction /*direction*/,
                          const FrameReceiver& receiver) {
  std::optional<TimeSpan> first;
  TimeSpan last;
  double now_ms = 0;
  const FrameReceiver timed = changing(receiver, [&](TimedFrame& frame) {
    last = frame.time;
    if (!first) first = last;
    frame.time = {now_ms, now_ms + last.length_ms()};
    now_ms = frame.time.to_ms;
  });
  const auto play_leg = [&](const TimeSpan& part, Direction direction) {
    return part.ends_by(part.from_ms) || input().play(part, direction, timed);
  };

  if (!play_leg({}, order_.direction)) return false;
  if (!order_.bounces || !first) return true;
  const bool once = order_.plays_once;
  return play_leg(order_.direction == Direction::forwards
                      ? TimeSpan{once ? first->from_ms : first->to_ms, last.from_ms}
                      : TimeSpan{last.to_ms, once ? first->to_ms : first->from_ms},
                  opposite(order_.direction));
}

SequenceFacts Delayed::facts() const {
  const std::uint64_t frames = input().facts().frames;
  return {delays_.start_ms(frames), frames};
}

bool Delayed::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  if (direction == Direction::backwards) return play_backwards(*this, span, receiver);
  auto number = static_cast<std::size_t>(
      std::min<std::uint64_t>(delays_.frame_at(span.from_ms), input_starts_ms_.size() - 1));
  // Frames without a duration start together with the next one, and are played with it.
  while (number > 0 && input_starts_ms_[number] - input_starts_ms_[number - 1] <= kSameTimeMs)
    --number;
  const TimeSpan rest{input_starts_ms_[number], kForever};
  bool is_first = true;
  bool wanted = true;
  const auto take = [&](TimedFrame frame) {
    const TimeSpan own{delays_.start_ms(number), delays_.start_ms(number + 1)};
    if (number++ == input_starts_ms_.size()) input_starts_ms_.push_back(frame.time.from_ms);
    if (const std::optional time = span.share_of(own)) {
      frame.input_pace *= own.length_ms() > 0 ? frame.time.length_ms() / own.length_ms() : 1;
      frame.input_ms += frame.input_pace * (frame.is_backwards ? own.to_ms - time->to_ms
                                                               : time->from_ms - own.from_ms);
      frame.time = *time;
      GifFrame retimed = frame.gif ? *frame.gif : GifFrame{};
      retimed.stored_delay_ms.reset();
      if (frame.gif) frame.gif = &retimed;
      if (std::exchange(is_first, false) && receiver.detail != Detail::stored) {
        frame.changed = {0, 0, frame.picture.width, frame.picture.height};
      }
      wanted = receiver.take(frame);
    }
    return wanted && !span.ends_by(own.to_ms);
  };
  FrameReceiver counting{take, receiver.detail};
  if (span.is_all()) counting.take_blocks = receiver.take_blocks;
  input().play(rest, Direction::forwards, counting);
  return wanted;
}

}  // namespace gifwright
