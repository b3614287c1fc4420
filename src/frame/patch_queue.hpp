#pragma once

#include <functional>
#include <vector>

#include "base/thread_pool.hpp"
#include "frame/patch.hpp"

namespace gifwright {

/// Hands patches on in their order, but on the pool, so that the caller can make the next ones
/// meanwhile. They go in batches, which are longer with more threads.
class PatchQueue {
 public:
  /// `take` runs on the pool. `between` runs on the calling thread after each batch, while no
  /// `take` does. What either throws comes out of add() or finish().
  PatchQueue(
      ThreadPool& pool, std::function<void(Patch)> take, std::function<void()> between = [] {});

  void add(Patch patch);
  /// Returns once all patches have been taken.
  void finish();

 private:
  void collect();
  void hand_over();

  unsigned threads_;
  std::function<void(Patch)> take_;
  std::function<void()> between_;
  std::vector<Patch> filling_;
  std::uint64_t filled_pixels_ = 0;
  std::vector<Patch> handed_over_;
  ThreadPool::Task task_;
};

}  // namespace gifwright
