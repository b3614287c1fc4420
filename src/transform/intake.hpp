#pragma once

#include <gifwright/encoder.hpp>

#include <optional>

#include "base/budget.hpp"
#include "base/picture.hpp"
#include "transform/layout.hpp"
#include "transform/resize.hpp"
#include "transform/thin_shapes.hpp"

namespace gifwright {

/// Checks the caller's pictures, lays them out on the canvas, and cuts their alpha down to one bit.
class Intake {
 public:
  /// Both must outlive it.
  Intake(const EncoderOptions& options, ThreadPool& pool)
      : options_(options), pool_(pool), budget_(options.limits), filter_(options.filter) {}

  /// The part of the canvas that `changed` affects, or all of it the first time.
  /// It lasts until the next call. `format` is `rgba` or `bgra`.
  const Picture& take(const ImageView& picture, std::optional<Rect> changed,
                      PixelFormat format = PixelFormat::rgba);

  [[nodiscard]] std::uint32_t frames() const { return budget_.frames(); }

 private:
  /// A picture on its way to the canvas, and what has changed in it.
  struct Part {
    ImageView view;
    Rect changed;
  };

  bool lay_out(const ImageView& picture);
  Part crop_and_turn(const ImageView& picture, const Rect& changed);
  bool choose_resizer(const Part& source);
  void draw_resized(const ImageView& source, const Rect& area);
  void flatten_row(const std::uint8_t* from, const Rect& area, std::uint32_t y);
  [[nodiscard]] Pixel as_input(Color color) const;
  [[nodiscard]] Pixel padding() const;

  const EncoderOptions& options_;
  ThreadPool& pool_;
  Budget budget_;
  Filter filter_;  // It stays automatic for as long as the pictures have few colors.
  /// No step tells red from blue, so pixels keep this order until the result is whole.
  PixelFormat format_ = PixelFormat::rgba;
  std::optional<Layout> layout_;
  std::optional<Resizer> resizer_;
  std::optional<ThinShapes> thin_shapes_;
  Picture turned_;
  Picture resized_;
  Picture result_;
};

}  // namespace gifwright
