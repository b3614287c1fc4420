#pragma once

#include <optional>

#include "base/picture.hpp"

namespace gifwright {

/// A frame that has just been committed.
struct FrameOutcome {
  std::uint64_t delay_ms;
  std::size_t data_bytes;   ///< Those that grow with the picture.
  std::size_t other_bytes;  ///< Color tables and blocks.
  const Picture& canvas;
};

/// Follows a Planner, and sets the quality of each frame. Its calls never overlap, but they
/// may come from any thread of the pool.
class RateControl {
 public:
  RateControl() = default;
  RateControl(const RateControl&) = delete;
  RateControl& operator=(const RateControl&) = delete;
  virtual ~RateControl() = default;

  /// Once for each frame, after the one before was recorded.
  virtual double next_quality() = 0;
  /// Whether it wants to see this frame's size before that is final. Then no frame overlaps it.
  [[nodiscard]] virtual bool may_retry() const { return false; }
  /// A quality to code the frame at again, or nothing if so many bytes will do.
  virtual std::optional<double> retry_quality(std::size_t /*bytes*/) { return std::nullopt; }
  virtual void record(const FrameOutcome& frame) = 0;
};

}  // namespace gifwright
