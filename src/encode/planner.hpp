#pragma once

#include <gifwright/encoder.hpp>

#include <deque>

#include "exact/coder.hpp"
#include "frame/assembler.hpp"
#include "frame/patch.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/coder.hpp"

namespace gifwright {

/// A frame that has just been committed.
struct FrameOutcome {
  std::uint64_t delay_ms;
  std::size_t data_bytes;   ///< Those that grow with the picture.
  std::size_t other_bytes;  ///< Color tables and blocks.
  const Picture& canvas;
};

/// Follows a Planner, and returns the quality for the next frame.
using Pilot = std::function<double(const FrameOutcome&)>;

/// Turns patches into frames. It decides each frame's rectangle and disposal, asks the exact coder,
/// the lossy one or both for a way to write it, and commits one.
class Planner {
 public:
  /// All references must outlive it.
  Planner(const Sink& sink, const EncoderOptions& options, std::uint8_t aspect_ratio,
          ThreadPool& pool, Pilot pilot = nullptr);

  /// Codes the oldest frame too, once there are enough to look ahead to.
  void add(Patch patch);
  /// Codes the oldest frame now.
  void code_frame();
  /// `is_still` drops the timing of the only frame.
  void finish(Bytes last_extensions, bool is_still);

  [[nodiscard]] const EncodeReport& written() const { return assembler_.written(); }

 private:
  /// What becomes of a frame whose change fits a color table.
  enum class Exactness : std::uint8_t {
    sought,      ///< It is exact, and disposals are chosen so that the next one fits too.
    taken,       ///< It is exact.
    if_smaller,  ///< Both coders run.
  };

  struct ExactPlan {
    ExactChange change;
    Disposal disposal;
  };

  static Exactness exactness_for(std::optional<double> quality);

  void begin();
  [[nodiscard]] std::size_t missing_frames() const;
  [[nodiscard]] const Picture* next_picture() const;
  [[nodiscard]] std::optional<ExactPlan> plan_exactly(const Rect& changed) const;
  [[nodiscard]] GlobalTable survey_exact_colors() const;
  std::function<CodedImage()> exact_job(ExactPlan plan);
  void commit_exact(Framing framing, ExactPlan plan);
  void commit_smaller(Framing framing, const Rect& changed, std::optional<ExactPlan> plan);
  void hand_over(Framing framing, CodedImage image);

  const EncoderOptions& options_;
  ThreadPool& pool_;
  Pilot pilot_;
  Exactness exactness_;
  Tuning tuning_;
  ColorSet pinned_;
  std::deque<Patch> coming_;
  bool is_still_ = false;
  bool screen_counted_ = false;  // For the pilot.
  Picture first_;                // Kept if it has transparency and follows the last frame.
  Picture replaced_;             // By the latest patch, once the end is in sight.
  Reconstruction reconstruction_;
  GlobalTable global_;  // Only a proposal until the first frame is committed.
  bool only_global_ = false;
  Experience experience_;
  ExactCoder exact_;
  LossyCoder lossy_;
  Assembler assembler_;  // Last, because its tasks use the members above.
};

}  // namespace gifwright
