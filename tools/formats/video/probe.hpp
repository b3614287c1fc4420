#pragma once

#include <gifwright/limits.hpp>

#include "formats/video/facts.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

/// Asks ffprobe about a file that can seek. Throws unless it is a video with pictures of its own.
VideoFacts probe_video(const InputFile& video, const Limits& limits);

}  // namespace gifwright::tools
