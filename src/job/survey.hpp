// The settings that follow from a look at the frames.
#pragma once

#include "job/settings.hpp"

namespace gifwright {

/// Sets `crop` to what is not a plain border in some frame.
void crop_borders(JobSettings& settings, Sequence& frames);

/// Sets the `fps` that spreads `frame_cap` frames evenly, or lifts a cap that is sure to be met.
/// `exact_count` is 0 if it is not known.
void spread_frames(JobSettings& settings, Sequence& frames, std::uint64_t exact_count);

/// Adds the overlays' commonest colors to those that stay exact, as far as there is room.
void keep_overlay_colors(JobSettings& settings);

}  // namespace gifwright
