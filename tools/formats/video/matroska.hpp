// Bare RGBA frames in Matroska (RFC 9559), which is how each gets to ffmpeg with a time of its own.
#pragma once

#include "formats/png/chunks.hpp"

namespace gifwright::tools {

/// The start of a stream whose length is not known. `usual_frame_ms` sets its nominal rate.
ByteVector matroska_start(const Rect& size, double usual_frame_ms);
/// What stands before the pixels of a frame.
ByteVector matroska_frame_start(const Rect& size, std::uint64_t start_ms,
                                std::uint64_t duration_ms);

}  // namespace gifwright::tools
