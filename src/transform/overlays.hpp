#pragma once

#include <map>

#include "base/picture.hpp"
#include "transform/picture_plan.hpp"

namespace gifwright {

/// Where an overlay goes.
class OverlayPlace {
 public:
  /// Fails unless the text is one of those that Overlay::place allows.
  explicit OverlayPlace(std::string_view text);

  /// The corner of a picture of this size. It may lie outside the canvas.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> corner(const Rect& size,
                                                             const Rect& canvas) const;

 private:
  std::optional<Rect> offset_;
  std::size_t cell_ = 0;  // Of three by three, by rows.
};

/// Has the caller draw an overlay for a canvas, and fails if that does.
ImageView draw_overlay(const Overlay& overlay, const Rect& canvas);

/// Lays on finished pictures the overlays that are on show. It holds only those.
class Overlays {
 public:
  /// `plan` must outlive it.
  explicit Overlays(const PicturePlan& plan) : plan_(plan) {}

  /// `part` is what has changed on the canvas, and the first is whole. The result is what has
  /// changed with the overlays on it, and lasts until the next call.
  const Picture& apply(const Picture& part, double input_ms);

 private:
  [[nodiscard]] Picture placed(const Overlay& overlay) const;

  const PicturePlan& plan_;
  Picture bare_;
  std::map<std::size_t, Picture> shown_;  // By the overlay's number.
  Picture result_;
};

}  // namespace gifwright
