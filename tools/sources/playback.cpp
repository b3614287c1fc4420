#include "sources/playback.hpp"

#include <utility>

namespace gifwright::tools {

Playback::Playback(const Timing& timing, const Span& wanted, unsigned threads, TakeFrame take)
    : clock_(timing, wanted), take_(std::move(take)), jobs_(threads, [this](Decoded decoded) {
        if (const std::optional frame = decoded.compose(decoded.picture)) hand_on(*frame);
      }) {}

void Playback::show(const TimedFrame& frame) {
  finish();
  hand_on(frame);
}

void Playback::hand_on(TimedFrame frame) {
  // The frames before the first were passed over, and with them their changes.
  if (!std::exchange(begun_, true)) frame.changed = rect_of(frame.picture);
  take_(frame);
}

}  // namespace gifwright::tools
