#pragma once

#include "sources/sequence.hpp"

namespace gifwright::tools {

/// The way through the frames: --reverse and --bounce.
struct Course {
  bool reverse = false;
  bool bounce = false;
  /// Neither end of a bounce is shown twice in a row, so only a single play ends where it began.
  bool plays_once = false;

  [[nodiscard]] unsigned legs() const { return bounce ? 2 : 1; }
  /// Hands on the frames that are shown in this span of the result's time.
  void play(Sequence& sequence, const Span& span, const TakeFrame& take) const;
};

}  // namespace gifwright::tools
