// Which of ffmpeg's encoders can write a video, and what each has to be told.
#pragma once

#include "formats/video/writer.hpp"
#include "os/child.hpp"

namespace gifwright::tools {

struct VideoEncoder {
  std::string name;
  Arguments options;
  double nominal_frame_ms;  ///< What the input has to state as the time of a frame.
};

/// The usual one comes first. The others serve an ffmpeg that was built without it, as those under
/// the LGPL are without libx264.
std::vector<VideoEncoder> encoders_for(const VideoPlan& plan);

/// The names of the encoders that ffmpeg was built with. Empty if it does not tell them.
std::vector<std::string> installed_encoders();

}  // namespace gifwright::tools
