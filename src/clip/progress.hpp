#pragma once

#include "base/thread_pool.hpp"
#include "clip/sequence.hpp"

namespace gifwright {

/// Turns the passes that a job makes over its frames into one share, which rises from 0 to 1.
class ProgressTracker {
 public:
  /// `callback` may be null.
  explicit ProgressTracker(std::function<bool(const JobProgress&)> callback = nullptr)
      : callback_(std::move(callback)) {}

  void begin(Stage stage);
  /// After each frame that is played.
  void advance(const TimedFrame& frame, const SequenceFacts& facts);
  /// After each of the frames that a budget has kept in memory.
  void replayed(std::uint64_t done, std::uint64_t total);
  /// Fails if the caller wants to stop.
  void tell() const;

 private:
  std::function<bool(const JobProgress&)> callback_;
  JobProgress now_{Stage::surveying, 1, 0, 0, {}};
  double from_share_ = 0;
  double to_share_ = 0;
};

/// What the stages of one run share, apart from its plan.
struct RunContext {
  ThreadPool& pool;
  ProgressTracker& progress;
};

/// A sequence whose plays count as progress.
class Tracked final : public Wrapper {
 public:
  /// Both must outlive it.
  Tracked(Sequence& input, ProgressTracker& tracker) : Wrapper(input), tracker_(tracker) {}

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;

 private:
  ProgressTracker& tracker_;
};

}  // namespace gifwright
