#pragma once

#include "clip/timeline.hpp"
#include "encode/encode_plan.hpp"
#include "encode/rate_control.hpp"

namespace gifwright {

/// Plays an animation: it hands each patch to `take`, and returns what is left to do then.
using PlayPatches = std::function<TimelineEnd(const std::function<void(Patch)>& take)>;

/// The patches of a sequence, by this plan. All three must outlive the result.
PlayPatches patches_of(Sequence& frames, const EncodePlan& plan, ThreadPool& pool);

/// Writes all frames once. `play` and the sink run on the calling thread, and meanwhile the pool
/// codes the frames and calls the rate control, which may be null. The file gets a quality only if
/// it is exact, and that is then 100.
WrittenGif encode_pass(const PlayPatches& play, const Sink& sink, const EncodePlan& plan,
                       ThreadPool& pool, RateControl* rate_control);

}  // namespace gifwright
