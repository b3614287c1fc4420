#pragma once

#include <deque>
#include <span>

#include "base/thread_pool.hpp"
#include "color/color_set.hpp"
#include "color/tone.hpp"
#include "frame/patch.hpp"

namespace gifwright {

/// What a pixel should look like, and in the fourth lane how much its error weighs.
class Goal {
 public:
  Goal() = default;
  Goal(Tone tone, float weight) : lanes_(tone) { lanes_[3] = weight; }
  /// It must be transparent.
  static Goal hole() { return {Tone{}, 0}; }
  /// It must have just this color.
  static Goal pinned(Tone tone) { return {tone, -1}; }

  [[nodiscard]] Tone tone() const { return lanes_ * Tone{1, 1, 1, 0}; }
  [[nodiscard]] float weight() const { return lanes_[3]; }
  [[nodiscard]] bool is_free() const { return weight() > 0; }
  [[nodiscard]] bool is_hole() const { return weight() == 0; }

 private:
  Tone lanes_;
};

/// A frame in its context.
struct Scene {
  const Picture& picture;
  bool is_still;
  std::uint64_t delay_ms;
  const std::deque<Patch>& coming;
  const ColorSet& pinned;
};

/// The goals for a rectangle of a frame.
///
/// Error weighs less in texture, which hides it, and more in pixels that the coming frames leave as
/// they are, because it will stay on show. Such a pixel aims at its mean over that time, so noise
/// is not worth redrawing it for.
class Goals {
 public:
  /// A pixel stays for as long as it changes by less than `noise`, a squared distance.
  void compute(const Scene& scene, const Rect& area, float noise, ThreadPool& pool);

  [[nodiscard]] const Rect& area() const { return area_; }
  [[nodiscard]] const Goal* at(std::uint32_t x, std::uint32_t y) const {
    return &goals_[std::size_t{y - area_.top} * area_.width + (x - area_.left)];
  }

 private:
  Rect area_;
  Buffer<Goal> goals_;
};

}  // namespace gifwright
