// The small part of an animation that its size is estimated from.
#pragma once

#include <gifwright/encoder.hpp>

#include <vector>

#include "base/thread_pool.hpp"
#include "encode/settings.hpp"
#include "frame/patch.hpp"

namespace gifwright {

/// A few frames in a row, cut down to evenly spaced bands of their rows.
struct Excerpt {
  /// Stale pixels build up over the first few frames, which only then cost what they will in the
  /// file.
  static constexpr std::size_t kCodedFrames = 8;
  /// The rest are there to be looked ahead to.
  static constexpr std::size_t kHeldFrames = 11;

  struct Frame {
    Picture picture;
    std::uint64_t delay_ms;
  };

  std::vector<Frame> frames{};  ///< Each holds all of the bands.
  std::size_t coded_frames = 0;
  double thinning = 1;  ///< The rows that there were, for each one that is kept.
};

/// A part of the animation. The excerpt at its start stands for all of it.
struct Section {
  Excerpt excerpt;
  double duration_ms = 0;
  double frames = 0;
};

struct Excerpts {
  Rect canvas;
  Excerpt opening;                ///< For the first frame, which draws the whole canvas.
  std::vector<Section> sections;  ///< Empty only if there is no frame.
};

/// How much is taken. The bounds keep memory from growing with the length or the canvas.
struct Sampling {
  std::size_t max_excerpts;     ///< Even, so that the list can be halved.
  std::uint64_t least_spacing;  ///< Of excerpts, in frames. It is above Excerpt::kHeldFrames.
  std::uint32_t band_rows;
  double row_share;  ///< Of a picture's rows, within the next two bounds.
  std::uint64_t least_pixels;
  std::uint64_t most_pixels;
  bool whole_canvas;  ///< Or only the part that changes.
};

/// Seeks to each excerpt if the clip is long and can do that, or else plays all of it once.
Excerpts take_excerpts(Sequence& clip, const Sampling& sampling, const EncodeSettings& options,
                       ThreadPool& pool);

}  // namespace gifwright
