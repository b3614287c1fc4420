#pragma once

#include <gifwright/encoder.hpp>

#include "clip/sequence.hpp"

namespace gifwright {

/// A caller's Clip, which adds its frames to an Encoder. It can only be played whole and forwards.
class ClipSequence final : public Sequence {
 public:
  /// `clip` must outlive it.
  explicit ClipSequence(const Clip& clip) : clip_(clip) {}

  [[nodiscard]] SequenceFacts facts() const override { return {clip_.duration_ms, clip_.frames}; }
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;

 private:
  const Clip& clip_;
};

}  // namespace gifwright
