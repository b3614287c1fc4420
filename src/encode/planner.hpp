#pragma once

#include <gifwright/encoder.hpp>

#include <deque>

#include "encode/encode_plan.hpp"
#include "encode/rate_control.hpp"
#include "exact/coder.hpp"
#include "frame/assembler.hpp"
#include "frame/patch.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/coder.hpp"

namespace gifwright {

/// Turns patches into frames. It decides each frame's rectangle and disposal, asks the exact coder,
/// the lossy one or both for a way to write it, and commits one.
///
/// Frames overlap. While the pool codes a lossy frame, the caller brings the next picture and sets
/// its goals. The steps have one order for any number of threads.
class Planner {
 public:
  /// All references must outlive it. Without a rate control, all frames have one quality.
  Planner(const Sink& sink, const Coding& coding, const FileSettings& file, ThreadPool& pool,
          RateControl* rate_control = nullptr);

  /// Codes the oldest frame too, once there are enough to look ahead to.
  void add(Patch patch);
  /// The only frame of a still gets no timing.
  void finish(const TimelineEnd& end);

  [[nodiscard]] const EncodeReport& written() const { return assembler_.written(); }
  /// Whether the frames so far show their pictures without any loss.
  [[nodiscard]] bool is_exact() const { return is_exact_; }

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

  /// A frame from its plan until it is committed. It has a way to be exact, to be lossy, or both.
  struct Pending {
    Framing framing;
    Tuning tuning;
    bool is_first;
    std::optional<ExactChange> change{};
    bool is_lossy = false;
    Rect bounds{};  ///< It holds both the exact and the lossy image.
    bool needs_transparent_index = false;
    ParseWidth width{};
    LossyCandidate lossy{};
    std::optional<CodedImage> exact{};  ///< Set only if it has beaten the lossy image.
  };

  static Exactness exactness_for(std::optional<double> quality);

  [[nodiscard]] Tuning tuning_for(double quality) const;
  void begin();
  void start_frame();
  void look_over(const std::function<void(const Picture&)>& visit, Picture shown) const;
  [[nodiscard]] const SparsePicture* next_picture() const;
  [[nodiscard]] std::optional<ExactPlan> plan_exactly(const SparsePicture& replaced) const;
  [[nodiscard]] GlobalTable survey_exact_colors() const;
  [[nodiscard]] ParseWidth parse_width(const Rect& rect) const;
  [[nodiscard]] bool needs_transparent_index(Disposal disposal) const;
  void set_quality(double quality);
  Disposal aim_lossy(const Patch& patch);
  void plan_frame(const Patch& patch, std::optional<Disposal> aimed);
  void hand_over_exact();
  void code_until_accepted(const Patch& patch);
  void code_pending();
  [[nodiscard]] FrameOutcome outcome_of(const Pending& frame) const;
  void commit_pending();

  const Coding& coding_;
  bool loops_;
  ThreadPool& pool_;
  RateControl* rate_control_;
  Exactness exactness_;
  bool is_still_ = false;
  Tuning tuning_;
  ColorSet pinned_;
  std::deque<Patch> coming_;
  bool is_exact_ = true;
  bool starts_opaque_ = false;  // As far as the look-ahead reaches from the first frame.
  SparsePicture first_;         // Kept if it has transparency and follows the last frame.
  Reconstruction reconstruction_;
  GlobalTable global_;  // Only a proposal until the first frame is committed.
  bool only_global_ = false;
  const GlobalTable no_table_;
  ExactCoder exact_;
  LossyCoder lossy_;
  std::optional<Pending> pending_;
  // These come last, because their tasks use the members above.
  Assembler assembler_;
  ThreadPool::Task task_{pool_, [this] { code_pending(); }};
};

}  // namespace gifwright
