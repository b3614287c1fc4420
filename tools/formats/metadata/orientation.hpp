// Exif's orientation, which cameras store in place of turning the pixels.
#pragma once

#include <gifwright/io.hpp>

#include "formats/pixels.hpp"

namespace gifwright::tools {

/// The steps from the stored picture to the one that is shown, in this order.
struct Orientation {
  bool transpose = false;
  bool mirror_x = false;
  bool mirror_y = false;

  /// From Exif data, with or without the "Exif" before its TIFF header. Data that is broken, or
  /// has no orientation, leaves a picture as it is.
  static Orientation from_exif(Bytes exif);

  [[nodiscard]] bool is_upright() const { return !transpose && !mirror_x && !mirror_y; }
  [[nodiscard]] Rect shown_size(std::uint32_t width, std::uint32_t height) const {
    return transpose ? Rect{0, 0, height, width} : Rect{0, 0, width, height};
  }
  [[nodiscard]] Picture apply(const ImageView& stored) const;
};

}  // namespace gifwright::tools
