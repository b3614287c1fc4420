#pragma once

#include <gifwright/selection.hpp>

#include <vector>

#include "decode/frame_store.hpp"

namespace gifwright {

/// Whether the selection leaves every frame where it is.
bool selects_all(const Selection& selection);

/// The frames that a Selection names in one GIF, and for how long each is shown.
class RunningOrder {
 public:
  /// `store` has the whole file, and must outlive it.
  RunningOrder(const Selection& selection, FrameStore& store, bool plays_once);

  /// None is empty, and none has FrameSpan::kLast.
  [[nodiscard]] const std::vector<FrameSpan>& spans() const { return spans_; }
  [[nodiscard]] std::uint64_t frame_count() const;
  /// The frames that start a span, or come before the one that was shown last.
  [[nodiscard]] std::uint64_t jump_count() const;
  [[nodiscard]] std::uint64_t stored_delay_ms(std::uint32_t frame) const;

 private:
  [[nodiscard]] std::uint64_t share_ms(std::uint32_t frame) const;
  [[nodiscard]] FrameSpan frames_in_time() const;
  void bounce(bool plays_once);

  FrameStore& store_;
  double start_ms_;
  double end_ms_;
  std::vector<FrameSpan> spans_;
};

}  // namespace gifwright
