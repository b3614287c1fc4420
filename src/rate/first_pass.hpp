#pragma once

#include <optional>
#include <utility>

#include "clip/progress.hpp"
#include "encode/pass.hpp"
#include "rate/strips.hpp"

namespace gifwright {

/// What a first pass may keep in memory.
struct MemoryBounds {
  /// Patches of up to so many bytes are kept, which spares later passes decoding and resizing.
  std::uint64_t kept_bytes = std::uint64_t{256} << 20;
  std::uint64_t excerpt_bytes = std::uint64_t{32} << 20;
};

/// Plays the frames once without coding them. It notes a cheap cost for each, takes excerpts for
/// trials, and keeps the patches themselves if they are small enough.
class FirstPass {
 public:
  struct FrameActivity {
    double start_ms;
    double end_ms;
    /// How much changes, and how detailed that is. Bytes go about in step with it.
    double activity;
    std::size_t extension_bytes;
  };

  /// `plan` must outlive it. Fails if there is no frame.
  FirstPass(Sequence& sequence, const EncodePlan& plan, ThreadPool& pool,
            const MemoryBounds& bounds = {});

  [[nodiscard]] const Rect& canvas() const { return shown_.rect(); }
  [[nodiscard]] std::span<const FrameActivity> frames() const { return frames_; }
  [[nodiscard]] bool is_still() const { return end_.is_still(); }
  /// Whether most of the first picture is flat, as that of a screen recording is.
  [[nodiscard]] bool is_flat() const { return is_flat_; }
  /// Whether the change of each frame fits a color table.
  [[nodiscard]] bool may_be_exact() const { return may_be_exact_; }
  /// Of the pictures that came, equal ones included.
  [[nodiscard]] double fps() const;
  /// Over the frames after the first, from 0 up to 1 for noise that is new in each.
  [[nodiscard]] double mean_activity() const;
  /// What coding all frames has to look at.
  [[nodiscard]] std::uint64_t changed_pixels() const { return changed_pixels_; }
  [[nodiscard]] std::size_t last_extension_bytes() const { return end_.extensions.size(); }
  [[nodiscard]] const StripLayout& layout() const { return layout_.value(); }
  [[nodiscard]] const Excerpts& excerpts() const { return excerpts_; }

  [[nodiscard]] bool has_patches() const { return kept_bytes_ <= bounds_.kept_bytes; }
  /// Whether the kept patches give the pictures that the input would give at this width.
  [[nodiscard]] bool can_replay(std::uint32_t width) const;
  /// Plays all patches at this width, as a Timeline would.
  [[nodiscard]] PlayPatches kept_patches(std::uint32_t width, const RunContext& context) const;
  void drop_patches();

 private:
  void take(Patch patch, ThreadPool& pool);
  [[nodiscard]] std::pair<double, double> show(const SparsePicture& change, ThreadPool& pool);
  void close_excerpt();
  void keep(Patch patch);

  const EncodePlan& plan_;
  MemoryBounds bounds_;
  double expected_ms_;
  TimelineEnd end_;
  Picture shown_;
  bool is_flat_ = false;
  bool may_be_exact_ = true;
  bool may_shrink_ = false;  // Shrinking the patches is as good as shrinking the input.
  std::vector<FrameActivity> frames_;
  std::uint64_t changed_pixels_ = 0;

  std::optional<StripLayout> layout_;
  Excerpt open_;
  Excerpts excerpts_;
  std::uint64_t excerpt_bytes_ = 0;

  std::vector<Patch> kept_;
  std::uint64_t kept_bytes_ = 0;
};

}  // namespace gifwright
