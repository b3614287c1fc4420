#pragma once

#include <deque>
#include <span>

#include "base/thread_pool.hpp"
#include "color/color_set.hpp"
#include "frame/patch.hpp"
#include "lossy/goal.hpp"
#include "lossy/tuning.hpp"

namespace gifwright {

/// A frame in its context.
struct Scene {
  const Picture& picture;
  bool is_still;
  std::uint64_t delay_ms;
  const std::deque<Patch>& coming;
  const ColorSet& pinned;
  /// Near the end, fewer frames are coming than usual. For so many, the past stands in.
  std::size_t missing_frames;
  const Picture& replaced;  ///< What this frame's patch replaced, if any frames are missing.
};

/// The goals for a rectangle of a frame.
///
/// Error weighs less in texture, which hides it, and more in pixels that the coming frames leave as
/// they are, because it will stay on show. Such a pixel aims at its mean over that time, so noise
/// is not worth redrawing it for.
class Goals {
 public:
  /// Pixels of the `pinned` colors must be exact.
  void compute(const Scene& scene, const ColorSet& pinned, const Rect& area, const Tuning& tuning,
               ThreadPool& pool);

  [[nodiscard]] const Rect& area() const { return area_; }
  [[nodiscard]] const Goal* at(std::uint32_t x, std::uint32_t y) const {
    return &goals_[std::size_t{y - area_.top} * area_.width + (x - area_.left)];
  }

 private:
  Rect area_;
  Buffer<Goal> goals_;
};

}  // namespace gifwright
