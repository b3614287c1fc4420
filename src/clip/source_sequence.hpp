#pragma once

#include <vector>

#include "clip/sequence.hpp"

namespace gifwright {

/// One time for each frame in turn, of which the last repeats.
class DelayList {
 public:
  /// `delays_ms` is not empty.
  explicit DelayList(std::span<const double> delays_ms);

  [[nodiscard]] double delay_ms(std::uint64_t frame) const;
  [[nodiscard]] double start_ms(std::uint64_t frame) const;
  [[nodiscard]] std::uint64_t frame_at(double time_ms) const;

 private:
  std::vector<double> delays_ms_;
  std::vector<double> starts_ms_;
};

/// A caller's FrameSource, which it seeks in only when it has to.
class SourceSequence final : public Sequence {
 public:
  /// `delays` times the frames that have no time of their own.
  /// With `make_picture`, the source may give a frame without pixels, which that call then makes.
  SourceSequence(FrameSource source, DelayList delays, MakePicture make_picture = nullptr);

  [[nodiscard]] SequenceFacts facts() const override { return facts_; }
  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;

  /// Makes the next play seek first, for a source that an earlier run has read from.
  void forget_position() { next_ms_ = kForever; }

 private:
  void approach(double time_ms);
  bool advance();
  void show(const SourceFrame& frame);
  SourceFrame make_current();
  [[nodiscard]] bool play_times(const TimeSpan& span, const FrameReceiver& receiver) const;

  FrameSource source_;
  DelayList delays_;
  SequenceFacts facts_;
  MakePicture make_picture_;
  std::optional<TimeSpan> current_;  // The time of the frame that the source gave last.
  bool lacks_picture_ = false;       // The two below are still those of an earlier frame.
  ImageView picture_{};
  Rect changed_;
  double next_ms_ = 0;
  std::uint64_t next_picture_ = 0;  // Counts the frames that have no time of their own.
};

}  // namespace gifwright
