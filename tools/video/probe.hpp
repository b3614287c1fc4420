#pragma once

#include <gifwright/limits.hpp>

#include "files/input.hpp"
#include "video/facts.hpp"

namespace gifwright::tools {

/// Asks ffprobe about a file that can seek. Throws unless it is a video with pictures of its own.
VideoFacts probe_video(const InputFile& video, const Limits& limits);

}  // namespace gifwright::tools
