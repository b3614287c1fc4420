#pragma once

#include "formats/video/facts.hpp"
#include "formats/video/ffmpeg.hpp"

namespace gifwright::tools {

/// Asks ffprobe. Throws unless the file is a video with pictures of its own.
VideoFacts probe_video(const VideoFile& video);

}  // namespace gifwright::tools
