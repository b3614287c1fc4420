#pragma once

#include "formats/source.hpp"

namespace gifwright::tools {

/// What becomes of frames that differ in size.
enum class MixedSizes : std::uint8_t {
  center,  ///< Near sizes share a canvas, and others are refused.
  keep,    ///< They go on as they are, to be fitted.
};

/// Inputs one after another, as one clip.
class Sequence {
 public:
  /// Outlines every input. `passes` says whether a pipe has to be saved.
  Sequence(const Operands& paths, const Reading& reading, Timing timing, InputFile::Reading passes,
           MixedSizes mixed_sizes);

  /// Of all inputs together, with the plays and the rate of the first.
  [[nodiscard]] const Outline& outline() const { return outline_; }
  /// Whether any input gives its frames' times itself.
  [[nodiscard]] bool is_timed() const { return outline_.timed_frames > 0 || outline_.plays; }
  /// Forecasts for the part that is chosen, or 0.
  [[nodiscard]] double duration_ms() const { return duration_ms_; }
  [[nodiscard]] std::uint64_t frame_count() const { return frame_count_; }

  /// Hands on the frames that are shown in this span of the clip's time.
  void play(const Span& span, const TakeFrame& take);

 private:
  struct Entry {
    std::string path;
    /// Null for most files, which are opened anew, since there may be more than can be open at
    /// once.
    std::shared_ptr<FrameSource> source;
    bool is_still;
  };

  Outline add(const std::string& path, InputFile::Reading passes);
  void check_limits(const std::string& name) const;
  void choose_canvas();
  void forecast(Clock& clock, const Outline& outline);
  [[noreturn]] void refuse_size(const Rect& size, const std::string& name) const;

  Reading reading_;
  Timing timing_;
  MixedSizes mixed_sizes_;
  std::vector<Entry> entries_;
  Outline outline_;
  std::vector<std::string> size_names_;  // The first input that has each of the outline's sizes.
  Rect canvas_;
  double duration_ms_ = 0;
  std::uint64_t frame_count_ = 0;
};

}  // namespace gifwright::tools
