#pragma once

#include <gifwright/job.hpp>

#include "formats/still.hpp"

namespace gifwright::tools {

/// What has to be known of a video before its first frame.
struct VideoPlan {
  Format format;  ///< `mp4` or `webm`.
  Rect size;
  std::uint64_t frames;
  double shortest_frame_ms;
  bool has_alpha;
  StillOptions options;
  unsigned threads;
};

/// H.264 needs even sides, so the last column or row may come twice.
Rect video_size(Format format, const Rect& size);

/// Has ffmpeg write H.264 or VP9 as browsers play it, with each frame's own time. `play` gives the
/// frames, and may be called twice. Nothing is written unless ffmpeg succeeds.
void encode_video(OutputFile& output, const VideoPlan& plan,
                  const std::function<void(const PictureSink&)>& play);

}  // namespace gifwright::tools
