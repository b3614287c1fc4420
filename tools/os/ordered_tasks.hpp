// Work on several threads, with results in order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "base/thread_pool.hpp"

namespace gifwright::tools {

/// Runs tasks on a pool, and hands their results to `take` in the order they were added, on the
/// thread that adds them. A task's exception comes out there too.
///
/// Memory limits how many are under way: those with as many pixels as a few of the largest. Small
/// tasks can therefore go on behind a large one, whose result they all have to wait for.
template <class Result>
class OrderedTasks {
 public:
  OrderedTasks(ThreadPool& pool, std::function<void(Result)> take)
      : pool_(pool), take_(std::move(take)) {}

  /// `work` is destroyed as soon as it has run, with the pixels that it owns.
  template <class Work>
  void add(std::uint64_t pixels, Work work) {
    Entry& entry = entries_.emplace_back();
    entry.load = pixels + kTaskPixels;
    load_ += entry.load;
    largest_load_ = std::max(largest_load_, entry.load);
    // A std::function has to be copyable, and a picture is not.
    entry.task.emplace(pool_, [&entry, own = std::make_shared<Work>(std::move(work))]() mutable {
      entry.result = (*std::exchange(own, nullptr))();
    });
    entry.task->start();
    const unsigned room = pool_.threads() == 1 ? 0 : std::min(pool_.threads() + 1, kMostLargeTasks);
    while (load_ > room * largest_load_) take_next();
  }

  void finish() {
    while (!entries_.empty()) take_next();
  }

 private:
  /// A compressor's tables take the memory of about so many pixels.
  static constexpr std::uint64_t kTaskPixels = 65536;
  /// With more, a job on many threads would take over twice the memory that it does on two.
  static constexpr unsigned kMostLargeTasks = 8;

  struct Entry {
    std::uint64_t load = 0;
    std::optional<Result> result;
    std::optional<ThreadPool::Task> task;
  };

  void take_next() {
    Entry& entry = entries_.front();
    entry.task->wait();
    Result result = std::move(*entry.result);
    load_ -= entry.load;
    entries_.pop_front();
    take_(std::move(result));
  }

  ThreadPool& pool_;
  std::function<void(Result)> take_;
  std::uint64_t load_ = 0;
  std::uint64_t largest_load_ = 0;
  std::deque<Entry> entries_;
};

}  // namespace gifwright::tools
