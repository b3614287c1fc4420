#pragma once

#include "clip/sequence.hpp"

namespace gifwright {

/// Makes one share of all the times that a job plays its frames.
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

/// A sequence whose plays count as progress. `first_blocks` go before all of its own.
class Tracked final : public Sequence {
 public:
  /// Both references must outlive it.
  Tracked(Sequence& input, ProgressTracker& tracker, ByteVector first_blocks = {})
      : input_(input), tracker_(tracker), first_blocks_(std::move(first_blocks)) {}

  [[nodiscard]] SequenceFacts facts() const override { return input_.facts(); }
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;
  void give_blocks(End end, const FrameReceiver& receiver) override;

  /// Sees each frame first.
  std::function<void(const TimedFrame&)> observer = [](const TimedFrame&) {};

 private:
  Sequence& input_;
  ProgressTracker& tracker_;
  ByteVector first_blocks_;
};

}  // namespace gifwright
