#pragma once

#include <gifwright/encoder.hpp>

#include <deque>
#include <memory>

#include "encode/assembler.hpp"
#include "encode/disposal.hpp"
#include "encode/exact/frame.hpp"
#include "encode/lossy/frame.hpp"
#include "encode/patch.hpp"

namespace gifwright {

/// What the optimizer knows beforehand, and an Encoder does not.
struct Foreknowledge {
  GlobalTable global;
  std::uint64_t work = 0;  ///< For Search::for_effort().
  bool has_transparency = false;
  bool restores = false;  ///< The input disposes to "previous", so its viewers can.
};

/// Thrown by a lossless Planner for a frame that it cannot store exactly.
struct TooManyColors {};

/// Turns patches into frames. It follows what a viewer's canvas will show, decides each frame's
/// rectangle and disposal, and hands it to the exact coder or the lossy one.
class Planner {
 public:
  /// With `lossless`, it stores every frame exactly or throws. All references must outlive it.
  Planner(const Sink& sink, const EncoderOptions& options, std::uint8_t aspect_ratio,
          const Foreknowledge* lossless, ThreadPool& pool);

  void add(Patch patch);
  /// `is_still` drops the timing of the only frame.
  void finish(Bytes last_extensions, bool is_still);

 private:
  void begin();
  void code_frame();
  [[nodiscard]] const Picture* next_picture() const;
  [[nodiscard]] std::optional<ExactFrame> plan_exactly(const Rect& changed,
                                                       DisposalPlan& disposal) const;
  void code_lossy(Framing framing, const Rect& changed, std::optional<CodedImage> exact);
  [[nodiscard]] DisposalPlan plan(const Rect& drawn, Restoring restoring) const;
  void survey_table();
  void set_table(const GlobalTable& table);
  void dispose(Disposal disposal, const Rect& rect);
  [[nodiscard]] bool wants_transparency(Disposal disposal) const;

  const EncoderOptions& options_;
  const Foreknowledge* lossless_;
  ThreadPool& pool_;
  ColorSet pinned_;
  std::deque<Patch> coming_;
  std::uint64_t frames_ = 0;
  bool is_still_ = false;
  Picture picture_;  // What the frame at hand should show.
  Picture canvas_;   // What a viewer has before it is drawn.
  Picture first_;    // Kept if it has transparency and follows the last frame.
  Rect disposed_;    // What the last disposal touched.
  Rect inexact_;     // Outside of this, the canvas equals the picture.
  std::optional<GlobalTable> global_;
  bool only_global_ = false;
  ExactCoder exact_;
  LossyCoder lossy_;
  Assembler assembler_;  // Last, because its tasks use the members above.
};

}  // namespace gifwright
