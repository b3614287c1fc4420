// From what the user asks for to the cuts of an input.
#pragma once

#include <gifwright/selection.hpp>

#include "clip/edits.hpp"

namespace gifwright {

/// Both count in the input, so what is kept are those of the frames that lie in the parts.
struct Choice {
  std::vector<FrameSpan> frames;  ///< In this order, and they may repeat. Empty is all.
  std::vector<TimeSpan> parts;    ///< Likewise.

  [[nodiscard]] bool is_all() const {
    return frames.empty() && (parts.empty() || (parts.size() == 1 && parts[0].is_all()));
  }
  /// Whether one pass over the input meets all of it in order.
  [[nodiscard]] bool rises() const;
};

/// Fails on a frame that does not exist, or if nothing is left. With `in_steps`, parts start and
/// end on GIF's clock, so that no frame is kept for less than one of its steps.
std::vector<Cut> cuts_for(const Choice& choice, Sequence& input, bool in_steps);

/// Says that a part starts after the input has ended.
[[noreturn]] void refuse_late_start(const Sequence& input);

/// What playing the times shows. For a GIF, that decodes nothing.
struct Tally {
  explicit Tally(Sequence& sequence);

  std::uint64_t frames = 0;
  double duration_ms = 0;
  std::uint64_t jumps = 0;  ///< Frames of a GIF that do not follow the one before.
};

}  // namespace gifwright
