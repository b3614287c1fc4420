#pragma once

#include "rate/excerpts.hpp"

namespace gifwright {

/// What coding an excerpt shows, for pictures of the whole canvas.
struct Trial {
  /// `scale` shrinks the pictures first. Only options with a `min_width` get an `error`.
  static Trial of(const Excerpt& excerpt, double scale, double quality,
                  const EncodeSettings& options, ThreadPool& pool);

  double first_frame_bytes = 0;
  double bytes_per_change = 0;  ///< The mean of the later frames.
  double error = 0;             ///< Of the last frame, when it is scaled back.
};

}  // namespace gifwright
