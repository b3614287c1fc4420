#pragma once

#include "formats/notices.hpp"
#include "formats/profiles.hpp"
#include "formats/video/painter.hpp"

namespace gifwright::tools {

/// Whatever ffmpeg reads, frame by frame. Times are continuous and start at 0: see times.hpp.
class Video {
 public:
  struct Options {
    Limits limits;
    ThreadPool& pool;
    /// What the frames will be resized to, as far as it is known. With far more, they come smaller.
    Rect final_size;
  };

  /// Asks ffprobe, and throws unless it is a video. It allocates nothing for the frames yet.
  Video(std::shared_ptr<InputFile> input, const Options& options, const Profiles& profiles,
        Notices& notices);

  [[nodiscard]] const std::string& name() const { return file_.input->name(); }
  [[nodiscard]] const VideoFacts& facts() const { return facts_; }
  /// Of the pictures that it gives.
  [[nodiscard]] const Rect& size() const { return painter_.layout().size; }

  /// Goes to the frame that is on show at `time_ms`, or an earlier one, and returns when that
  /// starts. Playing begins with this, also from 0.
  double seek(double time_ms);
  /// Moves on to the next frame, and returns how long it is shown. Nothing after the last.
  std::optional<double> next();
  /// Makes picture() that frame's, at most once, and returns a rectangle around what has changed
  /// since the last call. A frame that is not wanted needs no call.
  Rect paint() { return painter_.paint(pool_); }
  [[nodiscard]] const Picture& picture() const { return painter_.picture(); }
  /// Tells of damage in the frames so far, as next() does after the last. Ends ffmpeg and frees the
  /// picture, until the next seek().
  void close();

 private:
  void stop();
  [[nodiscard]] bool is_cut() const;

  VideoFile file_;
  ThreadPool& pool_;
  Notices& notices_;
  VideoFacts facts_;
  FramePainter painter_;
  std::optional<VideoFrames> frames_;
  double now_ms_ = 0;  // When the next frame starts.
};

}  // namespace gifwright::tools
