// What the programs can ask of a job beyond the public API. They link the library statically, so
// none of this is frozen.
#pragma once

#include <gifwright/job.hpp>

#include "base/thread_pool.hpp"

namespace gifwright {

struct JobHost {
  /// The job runs on this pool, which must outlive it, in place of one of its own. Its sources and
  /// its sink can then use the same threads.
  static void lend_pool(Job& job, ThreadPool& pool);
  /// Like Job::add_frames(), but the source may give a frame's duration without its picture. The
  /// job calls `make_picture` before the next frame if it shows that one. So a frame that a lower
  /// rate drops is never converted. Such frames must have the size of the one before.
  static Status add_frames(Job& job, const FrameSource& frames,
                           const std::function<SourceFrame()>& make_picture) noexcept;
};

}  // namespace gifwright
