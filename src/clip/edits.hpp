// The edits of time: joining, cutting, turning round and giving new delays. Each holds its inputs
// by reference, so they must outlive it.
#pragma once

#include <vector>

#include "clip/source_sequence.hpp"

namespace gifwright {

/// Several sequences, one after another.
class Joined final : public Sequence {
 public:
  /// `blame` runs the work on one of them, and so can say which has failed.
  using Blame = std::function<bool(std::size_t index, const std::function<bool()>& work)>;

  Joined(std::vector<Sequence*> inputs, Blame blame)
      : inputs_(std::move(inputs)), blame_(std::move(blame)) {}

  [[nodiscard]] SequenceFacts facts() const override;
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;
  [[nodiscard]] bool jumps_quickly() const override {
    return std::ranges::all_of(inputs_, &Sequence::jumps_quickly);
  }
  void give_blocks(End end, const FrameReceiver& receiver) override;

 private:
  bool play_one(std::size_t index, double start_ms, const TimeSpan& span, Direction direction,
                const FrameReceiver& receiver);

  std::vector<Sequence*> inputs_;
  Blame blame_;
};

/// An edit in which frames move or go, so that the input's extension blocks lose their places.
class Rearranged : public Wrapper {
 public:
  using Wrapper::Wrapper;

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) final;

 protected:
  /// `receiver` takes no blocks.
  virtual bool play_frames(const TimeSpan& span, Direction direction,
                           const FrameReceiver& receiver) = 0;
};

/// A part of an input, and the way that it is played.
struct Cut {
  TimeSpan span;
  Direction direction = Direction::forwards;
};

/// Parts of the input, in any order. A frame that is on show at either end of one keeps its share.
class Trimmed final : public Rearranged {
 public:
  Trimmed(Sequence& input, std::vector<Cut> cuts);

  [[nodiscard]] SequenceFacts facts() const override { return facts_; }

 private:
  bool play_frames(const TimeSpan& span, Direction direction,
                   const FrameReceiver& receiver) override;

  std::vector<Cut> cuts_;
  std::vector<double> starts_ms_;  // Of each cut in the result, and the end.
  SequenceFacts facts_;
};

struct PlayOrder {
  Direction direction = Direction::forwards;
  bool bounces = false;
  /// Neither end of a bounce is shown twice in a row, so only a single play ends where it began.
  bool plays_once = false;
};

/// The input backwards, or there and back. It can itself only be played whole and forwards.
class Ordered final : public Rearranged {
 public:
  Ordered(Sequence& input, const PlayOrder& order) : Rearranged(input), order_(order) {}

  [[nodiscard]] SequenceFacts facts() const override;

 private:
  bool play_frames(const TimeSpan& span, Direction direction,
                   const FrameReceiver& receiver) override;

  PlayOrder order_;
};

/// The input's frames with new times. Only counting finds a frame, so it notes where each one that
/// it has seen starts in the input.
class Delayed final : public Wrapper {
 public:
  Delayed(Sequence& input, DelayList delays) : Wrapper(input), delays_(std::move(delays)) {}

  [[nodiscard]] SequenceFacts facts() const override;
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;

 private:
  DelayList delays_;
  std::vector<double> input_starts_ms_{0};
};

}  // namespace gifwright
