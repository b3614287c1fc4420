#pragma once

#include "base/work_limit.hpp"
#include "transform/block_colors.hpp"
#include "transform/color_key.hpp"
#include "transform/kernel_choice.hpp"
#include "transform/layout.hpp"
#include "transform/thin_shapes.hpp"

namespace gifwright {

/// Fails on a picture without pixels, or with rows that overlap.
void require_pixels(const ImageView& picture);

/// Lays the caller's pictures out on the canvas: it crops, keys, turns and resizes them, and cuts
/// their alpha down to one bit.
class Intake {
 public:
  /// Both must outlive it.
  Intake(const PicturePlan& plan, ThreadPool& pool)
      : plan_(plan), pool_(pool), limit_(plan.limits) {}

  /// The part of the canvas that `changed` affects, or all of it the first time.
  /// It lasts until the next call. `format` is `rgba` or `bgra`.
  const Picture& take(const ImageView& picture, Rect changed,
                      PixelFormat format = PixelFormat::rgba);
  /// Holds a picture that is not shown to the same rules and limits.
  void skip(const ImageView& picture);

  /// Whether the pictures so far were resized by picking pixels, or not at all.
  [[nodiscard]] bool is_crisp() const {
    return !resizer_ || resizer_->kernel() == ResizeKernel::nearest;
  }

 private:
  /// A picture on its way to the canvas, and the part of it that has changed.
  struct Part {
    ImageView view;
    Rect changed;
  };

  void check_size(const ImageView& picture) const;
  void lay_out(const ImageView& picture);
  Part crop_key_and_turn(const ImageView& picture, const Rect& changed);
  bool choose_resizer(const Part& source);
  Part resize(const Part& source);
  void flatten(const Part& part, const ImageView& unresized);
  void color_blocks();
  [[nodiscard]] const TransparencyRules& transparency() const { return plan_.transparency; }
  [[nodiscard]] Pixel as_input(Color color) const;
  [[nodiscard]] Pixel padding() const;

  const PicturePlan& plan_;
  ThreadPool& pool_;
  WorkLimit limit_;
  /// No step tells red from blue, so pixels keep this order until the result is whole.
  PixelFormat format_ = PixelFormat::rgba;
  std::optional<Layout> layout_;
  std::optional<ColorKey> key_;
  std::optional<KernelChoice> kernel_choice_;
  std::optional<Resizer> resizer_;
  std::optional<ThinShapes> thin_shapes_;
  std::optional<BlockColors> block_colors_;
  Picture turned_;
  Picture result_;
};

}  // namespace gifwright
