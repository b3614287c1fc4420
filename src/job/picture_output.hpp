#pragma once

#include "job/settings.hpp"

namespace gifwright {

/// The back end for whole pictures. Frames are never merged, and keep times that GIF could not
/// hold.
JobReport play_pictures(Sequence& frames, const JobSettings& settings, bool is_one_gif,
                        const PictureSink& sink, Detail detail);

}  // namespace gifwright
