// A job's one clock. It alone decides which frames are shown and for how long, whichever back end
// then writes them.
#pragma once

#include <vector>

#include "clip/sequence.hpp"

namespace gifwright {

/// What becomes of frames that would last less than the 20 ms that browsers play.
enum class ShortFrames : std::uint8_t {
  dropped,    ///< Some of them go, and the animation keeps its duration.
  stretched,  ///< Each gets 20 ms, and the animation keeps its frames.
};

/// The clock's part of a job's plan.
struct Timing {
  double speed = 1;
  ShortFrames short_frames = ShortFrames::dropped;
  double fps = 0;  ///< Frames are shown only at the ticks of this rate. 0 shows them all.
  /// The last of so many frames stays until the end. The plan fits the rate and the splits to
  /// it, so this only guards against a video that is longer than it says. 0 is no bound.
  std::uint64_t frame_cap = 0;
  /// An overlay may split a frame in two, up to so often for each millisecond of the result.
  std::optional<double> splits_per_ms{};
  std::uint32_t end_pause_ms = 0;
  bool holds_ending = false;  ///< The last picture stays on the screen, so no rate leaves it out.

  [[nodiscard]] bool resamples() const { return fps != 0 || frame_cap != 0; }
  /// The time in the result of a frame that lasts so long in the input.
  [[nodiscard]] double paced_ms(double length_ms) const;
  /// How much of a span of the result the rate gives to the frame that fills it.
  [[nodiscard]] double shown_ms(const TimeSpan& span) const;
};

/// The frames that did not get the time that was asked for.
struct ClockCounts {
  std::uint32_t stretched = 0;
  std::uint64_t too_short = 0;  ///< Dropped, since GIF has no delay that short.
  std::uint64_t off_beat = 0;   ///< Left out by the rate or the cap.
  std::uint64_t unsplit = 0;    ///< Splits for an overlay that the cap had no room for.
};

/// Follows one pass over the frames.
class Clock {
 public:
  explicit Clock(const Timing& timing) : timing_(timing) {}

  [[nodiscard]] const Timing& timing() const { return timing_; }
  [[nodiscard]] const ClockCounts& counts() const { return counts_; }
  /// Where the latest frame ends in the result.
  [[nodiscard]] double now_ms() const { return now_ms_; }

  /// Lets a frame pass that lasts so long in the input. Returns the time from which it is shown, or
  /// nothing if the rate leaves it out. A frame stays until the next one is shown.
  std::optional<double> advance(double length_ms);
  /// Whether a frame may be split at this time of the result. If so, the split is counted.
  bool allows_split(double at_ms);
  /// Whether a frame that has just been left out is shown after all, should it be the last.
  [[nodiscard]] bool saves_ending() const {
    return timing_.holds_ending && shown_ != timing_.frame_cap;
  }

  /// The delay that a GIF stores for the frame that ends at this time, or nothing if the frames
  /// before have used up its time. Each frame ends at the step of 10 ms nearest to its true end, so
  /// rounding never adds up.
  std::optional<std::uint64_t> delay_until(double end_ms);

  struct LastDelays {
    std::optional<std::uint64_t> before_ms;  ///< Nothing if that frame has to go.
    std::uint64_t last_ms;                   ///< With the pause at the end.
  };
  /// The same for the last frame, which is always shown. If it has too little time, it takes some
  /// from the frame before, which was given `before_ms`.
  LastDelays last_delays(double end_ms, std::optional<std::uint64_t> before_ms);

 private:
  [[nodiscard]] std::int64_t time_left_until(double end_ms) const;

  Timing timing_;
  ClockCounts counts_;
  double now_ms_ = 0;
  std::uint64_t shown_ = 0;
  std::uint64_t splits_ = 0;
  std::int64_t stored_ms_ = 0;  // The sum of the delays so far.
  std::uint64_t stored_frames_ = 0;
};

/// The delay to write for a frame. Browsers play a stored 0 as 100 ms, and other programs may not,
/// so a GIF's frame keeps the delay that it came with for as long as that plays right.
std::uint64_t delay_to_store(std::uint64_t delay_ms, std::optional<std::uint32_t> stored_ms);

/// The delay to store for each frame of a GIF, where the timing drops none of them.
std::vector<std::uint32_t> delays_to_store(Sequence& gif, Clock& clock);

}  // namespace gifwright
