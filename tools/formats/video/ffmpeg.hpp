#pragma once

#include <gifwright/limits.hpp>

#include "formats/video/log.hpp"
#include "os/child.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

/// A video, and the one address at which ffmpeg is told to find it.
struct VideoFile {
  /// A pipe is saved first.
  VideoFile(std::shared_ptr<InputFile> file, const Limits& pixel_limits);

  std::shared_ptr<InputFile> input;
  Limits limits;
  std::string url;
};

/// One run of ffmpeg or ffprobe, which may read this one file, with one of these demuxers.
class Ffmpeg {
 public:
  /// `command` has the program and the options for its input. `containers` is a list with commas.
  Ffmpeg(Arguments command, const Arguments& output_options, const VideoFile& video,
         const std::string& containers, std::uint64_t lead_bytes = 0);

  [[nodiscard]] Child& child() { return *child_; }
  [[nodiscard]] FfmpegLog& log() { return log_; }
  /// Waits for its end. Returns how it failed and why, if it did. Throws if a limit was the cause.
  std::optional<std::string> finish();

 private:
  std::string program_;
  std::string name_;
  FfmpegLog log_;
  std::optional<Child> child_;
};

}  // namespace gifwright::tools
