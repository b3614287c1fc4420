// The settings that follow from a look at the frames.
#pragma once

#include "job/settings.hpp"

namespace gifwright {

/// Sets `crop` to what is not a plain border in some frame.
void crop_borders(JobSettings& settings, Sequence& frames);

/// Sets the `fps` that spreads `frame_cap` frames evenly, or lifts a cap that is sure to be met.
/// Of frames that are rearranged, the number is only a guess until they are counted.
void spread_frames(JobSettings& settings, Sequence& frames, bool is_rearranged);

/// Adds the overlays' commonest colors to those that stay exact, as far as there is room.
void keep_overlay_colors(JobSettings& settings);

}  // namespace gifwright
