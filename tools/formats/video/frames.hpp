#pragma once

#include <array>

#include "base/buffer.hpp"
#include "base/thread_pool.hpp"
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
/// survive. The pool reads one frame ahead of the caller.
class VideoFrames {
 public:
  VideoFrames(const VideoFile& video, const VideoFacts& facts, const FrameLayout& layout,
              const VideoTimes::Entry& entry, ThreadPool& pool);

  /// When the frame starts that read() gives next. Nothing after the last.
  [[nodiscard]] std::optional<double> next_ms() const { return told_.next_ms; }
  /// Swaps that frame's samples in. Throws if ffmpeg fails.
  void read(Buffer<std::uint8_t>& samples);
  /// What is wrong with the frames so far, and after the last with the file. Empty if nothing.
  [[nodiscard]] const std::string& damage() const { return told_.damage; }
  /// Whether the demuxer, which may be far ahead, had complained before the first frame.
  [[nodiscard]] bool has_reading_error() const { return has_reading_error_; }

 private:
  /// What ffmpeg has told by the end of some frame.
  struct Told {
    std::optional<double> next_ms;
    std::string damage;
  };

  Told read_time();
  void read_ahead();

  const std::string& name_;
  std::size_t frame_bytes_;
  Told told_;
  bool has_reading_error_ = false;
  bool has_begun_ = false;
  // Once reading has begun, only the task uses the rest, or else read() after it has waited.
  Ffmpeg ffmpeg_;
  FrameClock clock_;
  Buffer<std::uint8_t> coming_samples_;
  Told coming_;
  ThreadPool::Task task_;
};

}  // namespace gifwright::tools
