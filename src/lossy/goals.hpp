#pragma once

#include <deque>
#include <span>

#include "base/thread_pool.hpp"
#include "color/color_set.hpp"
#include "frame/patch.hpp"
#include "lossy/goal.hpp"
#include "lossy/tuning.hpp"

namespace gifwright {

/// A frame in its context.
struct Scene {
  const Picture& picture;
  bool is_still;
  std::uint64_t delay_ms;
  const std::deque<Patch>& coming;
  const ColorSet& pinned;
  /// Near the end, fewer frames are coming than usual. For so many, the past stands in.
  std::size_t missing_frames;
  const SparsePicture& replaced;  ///< By this frame's patch.
};

using Goals = Sparse<Goal>;

/// Works out the goals for the spans that `goals` has. Pixels of the `pinned` colors must be exact.
///
/// Error weighs less in texture, which hides it, and more in pixels that the coming frames leave as
/// they are, because it will stay on show. Such a pixel aims at its mean over that time, so noise
/// is not worth redrawing it for.
void set_goals(Goals& goals, const Scene& scene, const ColorSet& pinned, const Tuning& tuning,
               ThreadPool& pool);

/// Into how many bands a quick pass over the goals is cut, for threads to share.
std::size_t count_parts(const Goals& goals);

}  // namespace gifwright
