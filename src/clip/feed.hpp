// From a sequence's frames to the pictures that are written: speed, rate, layout and overlays.
#pragma once

#include "clip/sequence.hpp"
#include "transform/intake.hpp"
#include "transform/overlays.hpp"

namespace gifwright {

struct FeedSettings : PictureSettings {
  using PictureSettings::PictureSettings;

  /// The last of so many pictures stays until the end. With a fitting `fps`, that is only a guard
  /// against a video that is longer than it says. 0 is no bound.
  std::uint64_t frame_cap = 0;

  /// Whether the last picture stays on the screen. Then even a lower rate does not drop it.
  [[nodiscard]] bool holds_ending() const { return end_pause_ms != 0 || plays != 0; }
};

/// The first tick of this rate from a time on. At a rate of 0, every time is one.
double next_tick_ms(double time_ms, double fps);

/// What a Feed hands its pictures to.
class PictureConsumer {
 public:
  PictureConsumer() = default;
  PictureConsumer(const PictureConsumer&) = delete;
  PictureConsumer& operator=(const PictureConsumer&) = delete;
  virtual ~PictureConsumer() = default;

  /// Plays a part of the sequence through a Feed into this consumer, and finishes that.
  void consume(Sequence& sequence, const TimeSpan& span, const FeedSettings& settings,
               ThreadPool& pool);

  /// `picture` is the part that may have changed. The first is whole.
  virtual void add(const Picture& picture, double duration_ms) = 0;
  /// Finished blocks that go before the next picture, or else before the trailer.
  virtual void add_blocks(Bytes /*blocks*/) {}
  virtual void finish() {}
};

/// With `fps`, a frame is kept if a tick falls in it, and lasts until the next kept one's tick.
/// The others are dropped before any work is spent on their pixels.
class Feed {
 public:
  /// All three must outlive it.
  Feed(const FeedSettings& settings, ThreadPool& pool, PictureConsumer& consumer)
      : settings_(settings), intake_(settings, pool), overlays_(settings), consumer_(consumer) {}

  /// For add() and add_blocks().
  FrameReceiver receiver();
  void add(const TimedFrame& frame);
  void add_blocks(Bytes blocks);
  void finish();

 private:
  void add_part(const TimedFrame& frame, double duration_ms, double input_ms);
  void drop(const TimedFrame& frame, double input_ms);
  void release(double end_ms);

  const FeedSettings& settings_;
  Intake intake_;
  Overlays overlays_;
  PictureConsumer& consumer_;
  std::uint64_t frames_ = 0;
  std::uint64_t pictures_ = 0;
  double now_ms_ = 0;

  const Picture* held_ = nullptr;  // The last picture that was kept, until its end is known.
  double held_from_ms_ = 0;
  ByteVector blocks_;  // Those that follow it.

  Rect unseen_;  // What the frames that were dropped since have changed.
  struct Ending {
    Picture picture;
    PixelFormat format;
    double from_ms;
    double input_ms;
  };
  std::optional<Ending> ending_;  // The last of those, if it may be the one that stays.
};

}  // namespace gifwright
