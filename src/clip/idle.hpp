#pragma once

#include "clip/edits.hpp"

namespace gifwright {

/// Plays the input once, and returns the cuts that leave no wait longer than `max_idle_ms`. A wait
/// ends with a change that an eye would notice, which a blinking text cursor is not. `is_noisy`
/// allows for a lossy codec, whose key frames change every pixel a little.
std::vector<Cut> cuts_without_waits(Sequence& input, double max_idle_ms, bool is_noisy);

}  // namespace gifwright
