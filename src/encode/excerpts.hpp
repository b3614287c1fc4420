// The small part of an animation that its size is estimated from.
#pragma once

#include <gifwright/encoder.hpp>

#include <vector>

#include "base/thread_pool.hpp"
#include "frame/patch.hpp"

namespace gifwright {

/// A few frames in a row, which stand for the stretch of the animation that they begin.
struct Excerpt {
  /// So many frames are coded in a trial. Stale pixels build up over the first few, and the frames
  /// after the first only then cost what they will in the file.
  static constexpr std::size_t kCodedFrames = 8;
  /// The rest are there to be looked ahead to.
  static constexpr std::size_t kHeldFrames = 11;

  /// Each is whole, but a large picture is cut down to evenly spaced bands of its rows.
  std::vector<Patch> frames;
  double thinning = 1;  ///< The canvas's rows for each one that is kept.
  double stretch_ms = 0;
  double stretch_frames = 0;
};

struct Excerpts {
  Rect canvas;
  std::vector<Excerpt> in_order;  ///< Empty only if there is no frame.
};

/// How much is taken. The bounds keep memory from growing with the length or the canvas.
struct Sampling {
  std::size_t max_excerpts;     ///< Even, so that the list can be halved.
  std::uint64_t least_spacing;  ///< In frames, from the start of one excerpt to the next.
  std::uint32_t band_rows;
  double row_share;  ///< Of a picture's rows, within the next two bounds.
  std::uint64_t least_pixels;
  std::uint64_t most_pixels;
};

/// Seeks to each excerpt if the clip is long and can do that, or else plays all of it once.
Excerpts take_excerpts(const Clip& clip, const Sampling& sampling, const EncoderOptions& options,
                       ThreadPool& pool);

}  // namespace gifwright
