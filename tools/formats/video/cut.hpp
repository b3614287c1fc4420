#pragma once

#include <gifwright/io.hpp>

namespace gifwright::tools {

/// Whether a video file of this size is shorter than its container says. ffmpeg takes one that ends
/// between two frames for a shorter video.
bool is_cut_short(const Source& file, std::uint64_t size);

}  // namespace gifwright::tools
