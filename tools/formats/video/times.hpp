// How a video's frames get their times.
//
// A frame has a stamp by the stream's clock, which may start anywhere. Where recordings were joined
// or a broadcast was interrupted, it also jumps, ahead or back. A run is the frames between two
// jumps. A frame's time is its stamp less its run's origin, so that the first run starts at 0 and
// each other one where the run before it ends.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/video/answers.hpp"

namespace gifwright::tools {

/// What is known of the times before any frame is decoded.
class VideoTimes {
 public:
  /// Where ffmpeg begins: at a time that it seeks, at a byte in a run, or else at the start.
  struct Entry {
    double seek_ms = 0;
    std::uint64_t byte = 0;
    std::size_t run = 0;

    [[nodiscard]] bool is_start() const { return seek_ms == 0 && byte == 0; }
  };

  explicit VideoTimes(const ProbeAnswers& answers);

  /// Whether the header cannot tell all: the clock may jump, or the duration or the rate is
  /// missing, as in a browser's recording. Then each packet's kPacketEntries are due, as a line of
  /// CSV.
  [[nodiscard]] bool needs_packets() const {
    return can_be_joined_ || is_bare_ || duration_ms_ == 0 || fps_ == 0;
  }
  static const char* const kPacketEntries;
  void take_packet(std::string_view line);
  void end_packets();

  /// MPEG's transport and program streams, in which anything may change on the way.
  [[nodiscard]] bool is_broadcast() const { return is_broadcast_; }
  [[nodiscard]] double duration_ms() const { return duration_ms_; }
  /// Of the grid that the frames lie on, where some are missing.
  [[nodiscard]] double fps() const { return fps_; }
  [[nodiscard]] double mean_fps() const { return mean_fps_; }
  [[nodiscard]] double frame_ms() const { return 1000 / fps_; }

  [[nodiscard]] Entry entry_before(double time_ms) const;
  /// Whether this is the stamp of one of the last packets before a jump.
  [[nodiscard]] bool is_at_seam(double stamp_ms) const;
  /// If the video is whole and its duration is no guess, the last frame stays until then.
  [[nodiscard]] double end_of_last_frame(double start_ms, bool is_whole) const;

 private:
  friend class FrameClock;

  struct ClockRun {
    double first_ms;  ///< These two are stamps.
    double last_ms;
    double decoding_ms = 0;  ///< From its first packet to its last.
    double origin_ms = 0;
  };
  struct KeyFrame {
    std::uint64_t byte;
    std::size_t run;
    double shown_ms;  ///< Its stamp.
  };

  void find_start_and_end(const ProbeAnswers& answers, const std::string& container);
  [[nodiscard]] bool is_jump(double step_ms) const;

  bool is_broadcast_ = false;
  bool can_be_joined_ = false;
  bool is_bare_ = false;  // It has no container, so ffmpeg makes stamps up, by where it began.
  bool states_its_end_ = false;
  double start_ms_ = 0;  // The first run's origin.
  double duration_ms_ = 0;
  double mean_fps_ = 0;
  double fps_ = 0;
  // From the packets.
  double packets_ = 0;
  std::optional<double> last_decoded_ms_;
  std::vector<ClockRun> runs_;
  std::vector<KeyFrame> key_frames_;
};

/// Turns the stamps of the frames from an entry on into times, which never fall.
class FrameClock {
 public:
  FrameClock(const VideoTimes& times, const VideoTimes::Entry& entry);

  /// A frame without a stamp follows at the usual distance.
  double start_of_next(std::optional<double> stamp_ms);

 private:
  void follow_jump(double stamp_ms);

  const VideoTimes& times_;
  std::size_t run_;
  double origin_ms_;
  std::optional<double> last_stamp_ms_;
  std::optional<double> last_ms_;
};

}  // namespace gifwright::tools
