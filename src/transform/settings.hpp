#pragma once

#include <gifwright/encoder.hpp>
#include <gifwright/job.hpp>

namespace gifwright {

/// The released options, which can grow no further, and what has been added to them for pictures.
struct PictureSettings : EncoderOptions {
  explicit PictureSettings(const EncoderOptions& released = {}) : EncoderOptions(released) {}

  double scale = 1;  ///< Unless `width` or `height` is set.
  /// The canvas that the other settings give is shrunk to lie within these. 0 is no bound.
  std::uint32_t max_width = 0;
  std::uint32_t max_height = 0;
  std::optional<Color> key_color;  ///< It becomes transparent,
  double fuzz = 0;                 ///< with colors this near, where black to white is 1.
  std::span<const Overlay> overlays;
  bool keeps_alpha = false;  ///< In all its steps, for another format than GIF.
};

}  // namespace gifwright
