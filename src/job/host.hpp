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
};

}  // namespace gifwright
