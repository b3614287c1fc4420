#include "png2gif/course.hpp"

#include "sources/backwards.hpp"

namespace gifwright::tools {
namespace {

void play_leg(Sequence& sequence, bool backwards, const Span& span, const TakeFrame& take) {
  if (span.from_ms >= span.to_ms) return;
  if (backwards) return play_backwards(sequence, span, take);
  sequence.play(span, take);
}

}  // namespace

void Course::play(Sequence& sequence, const Span& span, const TakeFrame& take) const {
  if (span.from_ms > 0 || span.to_ms < kForever) {
    // A sample need not be exact, so the forecast will do for the place of the turn.
    const double leg_ms = sequence.duration_ms();
    for (unsigned leg = 0; leg < legs(); ++leg) {
      const double from_ms = std::max(span.from_ms - leg * leg_ms, 0.0);
      const double to_ms = std::min(span.to_ms - leg * leg_ms, leg_ms);
      const bool backwards = reverse != (leg == 1);
      play_leg(sequence, backwards,
               backwards ? Span{leg_ms - to_ms, leg_ms - from_ms} : Span{from_ms, to_ms}, take);
    }
    return;
  }

  std::optional<Span> first;
  Span last;
  play_leg(sequence, reverse, {}, [&](const TimedFrame& frame) {
    first = first.value_or(frame.time);
    last = frame.time;
    take(frame);
  });
  if (!bounce || !first) return;
  play_leg(sequence, !reverse,
           reverse ? Span{last.to_ms, plays_once ? first->to_ms : first->from_ms}
                   : Span{plays_once ? first->from_ms : first->to_ms, last.from_ms},
           take);
}

}  // namespace gifwright::tools
