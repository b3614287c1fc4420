#pragma once

#include <exception>
#include <mutex>
#include <thread>

#include "clip/progress.hpp"

namespace gifwright {

/// Lets tasks on any thread notice that the caller wants to stop. The caller's callback runs only
/// on the thread that made this object, and never again once it has stopped the job. While that
/// thread only waits for the others, nobody asks, so a stop can take as long as their trials do.
class CancelCheck {
 public:
  /// `progress` must outlive it.
  explicit CancelCheck(const ProgressTracker& progress) : progress_(progress) {}

  /// Fails as ProgressTracker::tell() does.
  void check() {
    std::unique_lock lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    if (std::this_thread::get_id() != owner_) return;
    lock.unlock();
    try {
      progress_.tell();
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      throw;
    }
  }

 private:
  const ProgressTracker& progress_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace gifwright
