#pragma once

#include <gifwright/encoder.hpp>

#include <deque>

#include "encode/settings.hpp"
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
///
/// Frames overlap. While the pool codes a lossy frame, the caller brings the next picture and sets
/// its goals. The steps have one order for any number of threads.
class Planner {
 public:
  /// All references must outlive it.
  Planner(const Sink& sink, const EncodeSettings& options, ThreadPool& pool, Pilot pilot = nullptr);

  /// Codes the oldest frame too, once there are enough to look ahead to.
  void add(Patch patch);
  /// Codes the oldest frame now, to the end.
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

  /// A frame that the lossy coder has surveyed, until it is committed.
  struct Pending {
    Framing framing;
    Tuning tuning;
    bool is_first;
    std::optional<ExactChange> change;  ///< For an exact image, if that should be smaller.
    bool needs_transparent_index;
    ParseWidth width;
    LossyCandidate lossy{};
    std::optional<CodedImage> exact{};
  };

  static Exactness exactness_for(std::optional<double> quality);

  void begin();
  void start_frame();
  void look_over(const std::function<void(const Picture&)>& visit, Picture shown) const;
  [[nodiscard]] const SparsePicture* next_picture() const;
  [[nodiscard]] std::optional<ExactPlan> plan_exactly(const SparsePicture& replaced) const;
  [[nodiscard]] GlobalTable survey_exact_colors() const;
  [[nodiscard]] ParseWidth parse_width(const Rect& rect) const;
  [[nodiscard]] bool needs_transparent_index(Disposal disposal) const;
  void commit_exact(Framing framing, ExactPlan plan);
  Disposal aim_lossy(const Patch& patch);
  void start_lossy(Framing framing, std::optional<ExactPlan> plan);
  void code_pending();
  void commit_pending();
  void hand_over(Framing framing, CodedImage image);

  const EncodeSettings& options_;
  ThreadPool& pool_;
  Pilot pilot_;
  Exactness exactness_;
  Tuning tuning_;
  ColorSet pinned_;
  std::deque<Patch> coming_;
  bool is_still_ = false;
  bool screen_counted_ = false;  // For the pilot.
  SparsePicture first_;          // Kept if it has transparency and follows the last frame.
  Reconstruction reconstruction_;
  GlobalTable global_;  // Only a proposal until the first frame is committed.
  bool only_global_ = false;
  const GlobalTable no_table_;
  ExactCoder exact_;
  LossyCoder lossy_;
  std::optional<Pending> pending_;
  // These come last, because their tasks use the members above.
  Assembler assembler_;
  ThreadPool::Task coding_{pool_, [this] { code_pending(); }};
};

}  // namespace gifwright
