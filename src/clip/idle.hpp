#pragma once

#include "clip/edits.hpp"

namespace gifwright {

/// Plays the input once, and returns the cuts that leave no wait longer than `max_idle_ms`. A wait
/// ends with a change that an eye would notice, which a blinking text cursor is not. `is_noisy`
/// allows for a lossy codec, whose key frames change every pixel a little.
std::vector<Cut> cuts_without_waits(Sequence& input, double max_idle_ms, bool is_noisy);

/// Keeps the frames after each of these cuts exact. The frames that a cut drops may together bring
/// in more colors than one frame can hold. Then as few of them as it takes stay, for 20 ms each.
/// The input is made of GIFs, and the cuts are those of cuts_without_waits().
std::vector<Cut> with_exact_steps(Sequence& gifs, std::span<const Cut> cuts);

}  // namespace gifwright
