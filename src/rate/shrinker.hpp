#pragma once

#include <cstdint>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"
#include "frame/patch.hpp"
#include "transform/intake.hpp"

namespace gifwright {

/// Turns the patches of finished pictures into those of narrower ones.
class Shrinker {
 public:
  /// `pictures` is the plan that made the pictures. `pool` must outlive it.
  Shrinker(const Rect& canvas, std::uint32_t width, const PicturePlan& pictures, ThreadPool& pool);

  void add(const SparsePicture& patch);
  /// All that was added since the last cut, at the new width.
  Patch cut(std::uint64_t delay_ms);

  /// The latest picture, at its own width.
  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  PicturePlan plan_;
  Intake intake_;
  Patcher patcher_;
  Picture picture_;
  Rect changed_;
};

}  // namespace gifwright
