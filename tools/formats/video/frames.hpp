#pragma once

#include "formats/video/facts.hpp"
#include "formats/video/ffmpeg.hpp"

namespace gifwright::tools {

/// A video's frames from some time on, as ffmpeg decodes them: RGBA on one pipe, and each frame's
/// time ahead of it on another. No frame is dropped or repeated, so variable rates survive.
class VideoFrames {
 public:
  /// Begins with the first frame that starts at `from_ms` or later.
  VideoFrames(const InputFile& video, const VideoFacts& facts, double from_ms, const Limits& limits,
              unsigned threads);

  /// When the frame starts that read() gives next. Nothing after the last.
  [[nodiscard]] std::optional<double> next_ms() const { return next_ms_; }
  /// Throws if ffmpeg fails.
  void read(Picture& picture);
  /// What is wrong with the frames so far, and after the last with the file. Empty if nothing.
  [[nodiscard]] const std::string& damage();

 private:
  void read_time();

  const std::string& name_;
  const VideoFacts& facts_;
  Ffmpeg ffmpeg_;
  double origin_ms_;
  std::optional<double> next_ms_;
};

}  // namespace gifwright::tools
