// Which kernel a picture is resized with. This is where pixel art is told from all else.
#pragma once

#include <gifwright/encoder.hpp>

#include "transform/resize.hpp"

namespace gifwright {

/// Follows the pictures of an animation. Its choice only ever moves away from pixel art and from
/// opacity, so a video that starts with a plain frame does not pass for either for long.
class KernelChoice {
 public:
  KernelChoice(Filter filter, const Rect& from, const Rect& to);

  /// For a source that differs from the last one only in `changed`.
  ResizeKernel update(const ImageView& source, const Rect& changed);

 private:
  [[nodiscard]] bool looks_like_pixel_art(const ImageView& source, const Rect& changed) const;

  Filter filter_;
  Rect from_;
  Rect to_;
  bool is_pixel_art_;
  bool is_opaque_ = true;
};

}  // namespace gifwright
