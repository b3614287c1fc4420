#pragma once

#include <string>
#include <string_view>

namespace gifwright::tools {

/// What matters in the log of ffmpeg or ffprobe, whose lines look like
/// "[h264 @ 0x55d0c0] [error] Invalid NAL unit size". Each text is the first of its kind, or empty.
struct FfmpegLog {
  std::string container;         ///< The demuxer's name, by which its lines are told from the rest.
  std::string refused_format{};  ///< The demuxer that would have read the file, if it was allowed.
  std::string reading_error{};
  std::string decoding_error{};
  bool over_pixel_limit = false;

  void take(std::string_view line);
  [[nodiscard]] const std::string& error() const {
    return reading_error.empty() ? decoding_error : reading_error;
  }
};

/// The only name that the children get: the video is their standard input. Unlike "pipe:0" it can
/// seek, and unlike the file's own name it cannot be taken for a protocol, pattern or option.
inline constexpr const char* kVideoUrl = "file:/dev/stdin";

}  // namespace gifwright::tools
