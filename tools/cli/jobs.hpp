// Work on several threads, with results in order.
#pragma once

#include <deque>
#include <functional>
#include <future>

#include "cli/command.hpp"

namespace gifwright::tools {

/// Runs a few jobs at a time, and hands their results to `take` in the order they were added, on
/// the thread that adds them. A job's exception comes out there too.
template <class Result>
class OrderedJobs {
 public:
  OrderedJobs(unsigned threads, std::function<void(Result)> take)
      : in_flight_(threads > 1 ? threads + 1 : 0), take_(std::move(take)) {}

  /// A job on fewer pixels than it takes to pay for a thread runs on this one.
  template <class Job>
  void add(std::uint64_t pixels, Job&& job) {
    constexpr std::uint64_t kMinPixelsForThread = 8192;
    const bool threaded = in_flight_ > 0 && pixels >= kMinPixelsForThread;
    jobs_.push_back(
        std::async(threaded ? std::launch::async | std::launch::deferred : std::launch::deferred,
                   std::forward<Job>(job)));
    while (jobs_.size() > in_flight_) take_next();
  }

  void finish() {
    while (!jobs_.empty()) take_next();
  }

 private:
  void take_next() {
    std::future<Result> job = std::move(jobs_.front());
    jobs_.pop_front();
    take_(job.get());
  }

  std::size_t in_flight_;
  std::function<void(Result)> take_;
  std::deque<std::future<Result>> jobs_;
};

/// `threads` is the share of the threads that this input may use.
using InputJob = std::function<Exit(const std::string& input, unsigned threads)>;

enum class Order : std::uint8_t { as_given, any };

/// Runs `job` for each input, goes on after a failure, and returns the worst outcome.
Exit for_each_input(const Operands& inputs, Context& context, Order order, const InputJob& job);

}  // namespace gifwright::tools
