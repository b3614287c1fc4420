#pragma once

#include <gifwright/encoder.hpp>

#include "cli/jobs.hpp"
#include "formats/png/encode.hpp"
#include "gif2png/frames.hpp"

namespace gifwright::tools {

/// Writes shots as an APNG, each as its difference from the one before, or from what that one
/// was drawn on.
class ApngWriter {
 public:
  /// Goes through the frames once for their colors, since an APNG has one palette or none.
  ApngWriter(OutputFile& output, const Frames& frames, const PngOptions& options, unsigned threads);

  void add(const Shot& shot);
  void finish();

 private:
  struct Compressed {
    FrameControl control;
    ByteVector data;
    bool undoes_last = false;  // The frame before it must be disposed to "previous".
  };

  [[nodiscard]] bool gains_by_undoing(const ImageView& picture) const;
  [[nodiscard]] Rect tighten(const ImageView& picture, const Rect& area) const;
  [[nodiscard]] Compressed compress(FrameControl control, Picture before,
                                    const Picture& after) const;
  void take(Compressed frame);

  Effort effort_;
  PngLayout layout_;
  PngWriter writer_;
  Picture shown_;
  Picture covered_;                    // What the last frame was drawn on. Empty after the first.
  std::optional<Compressed> waiting_;  // For the next frame to settle its disposal.
  OrderedJobs<Compressed> jobs_;
};

}  // namespace gifwright::tools
