// From what the user asks for to the cuts of an input.
#pragma once

#include <gifwright/selection.hpp>

#include "clip/edits.hpp"

namespace gifwright {

/// Frame numbers and times both refer to the input. A frame is kept if it passes both filters.
struct FrameFilter {
  std::vector<FrameSpan> frames;  ///< In this order, and they may repeat. Empty is all.
  std::vector<TimeSpan> parts;    ///< In this order too. Empty is all.

  [[nodiscard]] bool is_all() const {
    return frames.empty() && (parts.empty() || (parts.size() == 1 && parts[0].is_all()));
  }
  /// Whether one pass over the input meets all of it in order.
  [[nodiscard]] bool rises() const;
};

/// Fails on a frame that does not exist, or if nothing is left. With `in_steps`, parts start and
/// end on GIF's clock, so that no frame is kept for less than one of its steps.
std::vector<Cut> cuts_for(const FrameFilter& filter, Sequence& input, bool in_steps);

/// Says that a part starts after the input has ended.
[[noreturn]] void refuse_late_start(const Sequence& input);

/// What playing a sequence's times shows. For a GIF, that decodes nothing.
struct FrameCount {
  /// `speed` is the one at which the frames are to be shown.
  explicit FrameCount(Sequence& sequence, double speed = 1);

  std::uint64_t frames = 0;
  double duration_ms = 0;
  double shortest_ms = kForever;
  double longest_ms = 0;
  double stretched_ms = 0;  ///< The duration at that speed, with ShortFrames::stretched.
  std::uint64_t jumps = 0;  ///< The first frame of a GIF, and each that does not follow the last.
};

}  // namespace gifwright
