#pragma once

#include <array>

#include "formats/video/facts.hpp"
#include "formats/video/ffmpeg.hpp"

namespace gifwright::tools {

/// The frames that ffmpeg is asked for.
struct FrameLayout {
  enum class Samples : std::uint8_t { ycbcr420, ycbcr420_alpha, rgba, rgba64 };

  Rect size;
  Samples samples;

  [[nodiscard]] bool has_planes() const { return samples < Samples::rgba; }
  [[nodiscard]] std::size_t bytes() const {
    constexpr std::array<std::size_t, 4> kBitsPerPixel{12, 20, 32, 64};
    return size.area() * kBitsPerPixel[static_cast<std::size_t>(samples)] / 8;
  }
};

/// A video's frames from an entry on, as ffmpeg decodes them: their samples on its standard output,
/// and each one's stamp ahead of it in the log. No frame is dropped or repeated, so variable rates
/// survive.
class VideoFrames {
 public:
  VideoFrames(const VideoFile& video, const VideoFacts& facts, const FrameLayout& layout,
              const VideoTimes::Entry& entry, unsigned threads);

  /// When the frame starts that read() gives next. Nothing after the last.
  [[nodiscard]] std::optional<double> next_ms() const { return next_ms_; }
  /// Throws if ffmpeg fails.
  void read(std::span<std::uint8_t> samples);
  /// What is wrong with the frames so far, and after the last with the file. Empty if nothing.
  [[nodiscard]] const std::string& damage();
  /// Whether the demuxer, which may be far ahead, has complained.
  [[nodiscard]] bool has_reading_error() { return !ffmpeg_.log().reading_error.empty(); }

 private:
  void read_time();

  const std::string& name_;
  Ffmpeg ffmpeg_;
  FrameClock clock_;
  std::optional<double> next_ms_;
};

}  // namespace gifwright::tools
