#pragma once

#include <map>

#include "base/thread_pool.hpp"
#include "transform/picture_plan.hpp"

namespace gifwright {

/// Where an overlay goes.
class OverlayPlace {
 public:
  /// Fails unless the text is one of those that Overlay::place allows.
  explicit OverlayPlace(std::string_view text);

  [[nodiscard]] bool is_exact() const { return offset_.has_value(); }
  /// The corner of a picture of this size. It may lie outside the canvas.
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> corner(const Rect& size,
                                                             const Rect& canvas) const;

 private:
  std::optional<Rect> offset_;
  std::size_t cell_ = 0;  // Of three by three, by rows.
};

/// A layer's picture for a canvas, at its own size. Fails if the caller cannot draw it.
ImageView draw_layer(const Layer& layer, const Rect& canvas, std::size_t frame);

/// When a picture is shown. Overlays come and go in the input's time, and move in the result's.
struct OverlayTime {
  double input_ms = 0;
  double result_ms = 0;
};

/// Lays on finished pictures the overlays that are on show. It holds only those.
class Overlays {
 public:
  /// Both must outlive it.
  Overlays(const PicturePlan& plan, ThreadPool& pool) : plan_(plan), pool_(pool) {}

  /// `part` is what has changed on the canvas, and the first is whole. The result is what has
  /// changed with the overlays on it, and lasts until the next call.
  const Picture& apply(const Picture& part, const OverlayTime& time);

 private:
  struct ShownLayer {
    std::size_t frame;
    Picture picture;
  };

  [[nodiscard]] Picture placed(const Layer& layer, std::size_t frame) const;
  Rect update_layers(const OverlayTime& time);

  const PicturePlan& plan_;
  ThreadPool& pool_;
  Picture bare_;
  std::map<std::size_t, ShownLayer> shown_;  // By the layer's number.
  Picture result_;
};

}  // namespace gifwright
