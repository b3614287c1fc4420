#pragma once

#include <gifwright/decoder.hpp>

#include <vector>

#include "format/scanner.hpp"

namespace gifwright {

/// The bytes of an animation, and a list of where its frames are. It scans what it is fed at once,
/// without touching pixel data.
class FrameStore {
 public:
  struct Entry {
    std::uint64_t offset;
    std::uint64_t start_ms;
    Control control;
    Rect rect;
    /// The frame before clears the whole canvas.
    bool follows_clear;
    /// This frame hides the whole canvas for good, provided that it is not damaged.
    bool hides_all;
  };

  explicit FrameStore(const DecoderOptions& options)
      : options_(options), scanner_(options.limits, options.strict, false) {}

  void reset() { *this = FrameStore(options_); }
  void open(Bytes file);
  /// Unless it is seekable, it forgets the frames before `needed_from`.
  void feed(Bytes piece, std::uint32_t needed_from);
  void close();
  /// If a limit has stopped the scan after a whole frame, ends the file there and returns why.
  Status end_at_limit();
  void note_missing_pixels() { scanner_.note_missing_pixels(); }

  /// `ready` if the frame has begun to arrive. A fault in the file fails only here, when a frame
  /// behind it is asked for, so that the frames before it can still be shown.
  [[nodiscard]] Step find(std::uint32_t frame) const;
  [[nodiscard]] bool has_whole(std::uint32_t frame) const { return frame < whole_frames_; }
  [[nodiscard]] std::uint32_t whole_frames() const { return whole_frames_; }
  [[nodiscard]] Entry& operator[](std::uint32_t frame) { return entries_[frame - forgotten_]; }
  [[nodiscard]] std::optional<std::uint32_t> frame_at(std::uint64_t time_ms) const;

  [[nodiscard]] bool seekable() const { return options_.seekable; }
  [[nodiscard]] const Input& input() const { return input_; }
  [[nodiscard]] const Info& info() const { return scanner_.info(); }
  [[nodiscard]] const Screen& screen() const { return scanner_.parser().screen(); }
  [[nodiscard]] Findings& findings() { return scanner_.findings(); }

 private:
  void scan();
  void add_entry();

  DecoderOptions options_;
  Input input_;
  Scanner scanner_;
  Status fault_;  // What has stopped the scan.
  bool ended_at_limit_ = false;
  std::vector<Entry> entries_;
  std::uint32_t forgotten_ = 0;
  std::uint32_t whole_frames_ = 0;
  bool last_clears_all_ = true;
};

}  // namespace gifwright
