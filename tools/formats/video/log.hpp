#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace gifwright::tools {

/// What matters in the log of ffmpeg or ffprobe, whose lines look like
/// "[h264 @ 0x55d0c0] [error] Invalid NAL unit size". Each text is the first of its kind, or empty.
struct FfmpegLog {
  /// Filters that print each frame's stamp to standard error, ahead of its pixels.
  static const char* const kStampFilters;

  std::string container;         ///< The demuxer's name, by which its lines are told from the rest.
  std::string url;               ///< The input's, which is left out of messages.
  std::string refused_format{};  ///< The demuxer that would have read the file, if it was allowed.
  std::string reading_error{};
  std::string decoding_error{};
  bool over_pixel_limit = false;
  /// By its stamp, whether a packet is called corrupt only because another file was joined on.
  std::function<bool(double stamp_ms)> is_at_seam{};
  /// Of the frames whose pixels are still to be read. A frame may have none.
  std::deque<std::optional<double>> stamps_ms{};
  std::string interrupted{};  ///< The start of a line in whose middle a stamp was printed.

  void take(std::string_view line);
  void take_message(std::string_view line);
  [[nodiscard]] const std::string& error() const {
    return reading_error.empty() ? decoding_error : reading_error;
  }
};

}  // namespace gifwright::tools
