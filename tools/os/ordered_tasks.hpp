// Work on several threads, with results in order.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <future>

namespace gifwright::tools {

/// Work on fewer pixels than it takes to pay for a thread runs when its result is asked for.
template <class Work>
auto start_task(std::uint64_t pixels, Work&& work) {
  constexpr std::uint64_t kMinPixelsForThread = 8192;
  return std::async(pixels >= kMinPixelsForThread ? std::launch::async | std::launch::deferred
                                                  : std::launch::deferred,
                    std::forward<Work>(work));
}

/// Runs a few tasks at a time, and hands their results to `take` in the order they were added, on
/// the thread that adds them. A task's exception comes out there too.
template <class Result>
class OrderedTasks {
 public:
  OrderedTasks(unsigned threads, std::function<void(Result)> take)
      : in_flight_(threads > 1 ? threads + 1 : 0), take_(std::move(take)) {}

  template <class Work>
  void add(std::uint64_t pixels, Work&& work) {
    tasks_.push_back(start_task(in_flight_ > 0 ? pixels : 0, std::forward<Work>(work)));
    while (tasks_.size() > in_flight_) take_next();
  }

  void finish() {
    while (!tasks_.empty()) take_next();
  }

 private:
  void take_next() {
    std::future<Result> task = std::move(tasks_.front());
    tasks_.pop_front();
    take_(task.get());
  }

  std::size_t in_flight_;
  std::function<void(Result)> take_;
  std::deque<std::future<Result>> tasks_;
};

}  // namespace gifwright::tools
