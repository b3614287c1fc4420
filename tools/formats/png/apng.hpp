#pragma once

#include <gifwright/encoder.hpp>

#include <gifwright/job.hpp>

#include <memory>
#include <optional>

#include "base/thread_pool.hpp"
#include "formats/png/encode.hpp"
#include "os/ordered_tasks.hpp"

namespace gifwright::tools {

/// Writes frames as an APNG, each as its difference from the one before, or from what that one
/// was drawn on.
class ApngWriter {
 public:
  /// `colors` and `outline` are those of all frames.
  ApngWriter(OutputFile& output, const UsedColors& colors, const JobReport& outline,
             const PngOptions& options, ThreadPool& pool);

  void add(const OutputFrame& frame);
  void finish();

 private:
  using SharedPicture = std::shared_ptr<const Picture>;
  struct Compressed {
    FrameControl control;
    ByteVector data;
    bool undoes_last = false;  // The frame before it must be disposed to "previous".
  };

  FrameControl timed(const Rect& rect, double duration_ms);
  [[nodiscard]] bool gains_by_undoing(const ImageView& picture) const;
  Rect dispose(const OutputFrame& frame, bool undoes_last);
  Picture draw(const ImageView& picture, const Rect& rect);
  [[nodiscard]] Compressed compress(FrameControl control, SharedPicture before,
                                    Picture after) const;
  void take(Compressed frame);

  ThreadPool& pool_;
  Effort effort_;
  PngLayout layout_;
  PngWriter writer_;
  double owed_ms_ = 0;  // What rounding has taken from the delays so far.
  Picture shown_;
  SharedPicture covered_;              // What the last frame was drawn on. Null after the first.
  std::optional<Compressed> waiting_;  // For the next frame to settle its disposal.
  OrderedTasks<Compressed> tasks_;
};

}  // namespace gifwright::tools
