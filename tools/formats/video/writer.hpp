#pragma once

#include <gifwright/job.hpp>

#include <algorithm>
#include <array>

#include "formats/draft.hpp"
#include "formats/still.hpp"

namespace gifwright::tools {

/// Finds how fast a video runs at its fastest, which sets its H.264 level. A cut leaves a sliver of
/// a frame, and two parts leave two in a row, so a time counts only if three frames in a row keep
/// to it.
class FramePace {
 public:
  void add(double duration_ms) {
    recent_ms_ = {recent_ms_[1], recent_ms_[2], duration_ms};
    const double longest_ms = std::ranges::max(recent_ms_);
    frame_ms_ = ++frames_ <= recent_ms_.size() ? longest_ms : std::min(frame_ms_, longest_ms);
  }

  [[nodiscard]] double frame_ms() const { return frame_ms_; }
  [[nodiscard]] double last_frame_ms() const { return recent_ms_.back(); }

 private:
  std::array<double, 3> recent_ms_{};
  std::uint64_t frames_ = 0;
  double frame_ms_ = 0;
};

/// What has to be known of a video before its first frame.
struct VideoPlan {
  Format format;  ///< `mp4` or `webm`.
  Rect size;
  std::uint64_t frames;
  FramePace pace;
  bool has_alpha;
  StillOptions options;
  unsigned threads;
};

/// H.264 needs even sides, so the last column or row may come twice.
Rect video_size(Format format, const Rect& size);

/// Has ffmpeg write H.264 or VP9 as browsers play it, with each frame's own time. `play` gives the
/// frames, and may be called again. Errors are about the file `name`. The draft has a warning if
/// ffmpeg lacks the usual encoder, and another took its place.
Draft encode_video(const VideoPlan& plan, const Play& play, const std::string& name);

}  // namespace gifwright::tools
