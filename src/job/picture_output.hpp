#pragma once

#include "encode/encode_plan.hpp"

namespace gifwright {

struct PictureOutputPlan {
  bool is_one_gif = false;    ///< The frames are picked from one GIF, and can keep its numbers.
  bool is_reordered = false;  ///< They count from 0 instead.
  bool keeps_pixels = false;  ///< Nothing is done to the pictures.
  bool raw_frames = false;
};

/// The back end for whole pictures. Frames are never merged, and keep times that GIF could not
/// hold.
JobReport play_pictures(Sequence& frames, const PictureSink& sink, Detail detail,
                        const EncodePlan& plan, const PictureOutputPlan& asked, ThreadPool& pool);

}  // namespace gifwright
