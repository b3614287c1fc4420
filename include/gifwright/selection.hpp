// Which frames of a GIF to keep, and in what order.
#pragma once

#include <cstdint>
#include <span>

namespace gifwright {

/// Frames from `first` to `last`, both included and counted from 0. It runs backwards if `first` is
/// the greater.
struct FrameSpan {
  /// Stands for a file's last frame.
  static constexpr std::uint32_t kLast = UINT32_MAX;

  std::uint32_t first = 0;
  std::uint32_t last = kLast;
};

/// The fields apply in this order, and each picture keeps its time. A frame that does not exist, or
/// a selection that leaves none, is an `invalid_argument`. Selecting holds the file in memory.
struct Selection {
  std::span<const FrameSpan> frames{};  ///< In this order, and they may repeat. Empty is all.
  /// Only what the input shows between these times. A frame on show at either keeps its share.
  double start_ms = 0;
  double end_ms = 0;  ///< 0 is the end.
  bool reverse = false;
  bool bounce = false;  ///< Forwards and then back. Neither end is shown twice in a row.
};

}  // namespace gifwright
