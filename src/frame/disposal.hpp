#pragma once

#include <gifwright/blocks.hpp>

#include "frame/spans.hpp"

namespace gifwright {

/// When a frame may be disposed to "previous". Some decoders get that method wrong.
enum class Restoring : std::uint8_t {
  never,
  to_stay_exact,  ///< Only if the next frame's colors would not fit otherwise.
  if_smaller,
};

struct DisposalPlan {
  Disposal disposal;
  Rect must_cover;  ///< The frame's rectangle must hold this, or the disposal misses it.
};

/// Decides how to dispose of a frame that draws `drawn` to turn `canvas` into `picture`, where
/// `next` is the patch that follows.
///
/// Keeping is best whenever no pixel turns transparent, since the next frame is then free to skip
/// or redraw any pixel. Otherwise the least possible is cleared. Restoring pays where something
/// moves over a background that would have to be drawn again.
DisposalPlan choose_disposal(const Picture& canvas, const Picture& picture, const Rect& drawn,
                             const SparsePicture& next, Restoring restoring);

}  // namespace gifwright
