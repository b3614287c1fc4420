#pragma once

#include "clip/sequence.hpp"

namespace gifwright {

/// Sequence::play() backwards, for one that can only go forwards. It plays one part after another
/// into a buffer of bounded size, starting with the last, so memory does not grow with the length.
bool play_backwards(Sequence& sequence, const TimeSpan& span, const FrameReceiver& receiver);

}  // namespace gifwright
