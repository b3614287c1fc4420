#pragma once

#include "clip/sequence.hpp"

namespace gifwright {

/// The input with some areas filled in. Only the cuts of single inputs come before it, and nothing
/// after it can depend on the hidden pixels, or even on whether they change.
class Redacted final : public Wrapper {
 public:
  /// `areas` must outlive it. Playing fails if one of them misses the picture altogether.
  Redacted(Sequence& input, std::span<const Rect> areas) : Wrapper(input), areas_(areas) {}

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;

 private:
  std::span<const Rect> areas_;
};

}  // namespace gifwright
