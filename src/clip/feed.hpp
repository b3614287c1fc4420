// From a sequence's frames to the pictures that are written. The clock says which frames are shown,
// and only those are laid out and get their overlays.
#pragma once

#include "clip/clock.hpp"
#include "transform/intake.hpp"
#include "transform/overlays.hpp"

namespace gifwright {

/// What a Feed hands its pictures to.
class PictureConsumer {
 public:
  PictureConsumer() = default;
  PictureConsumer(const PictureConsumer&) = delete;
  PictureConsumer& operator=(const PictureConsumer&) = delete;
  virtual ~PictureConsumer() = default;

  /// Plays the sequence through a Feed into this consumer.
  void consume(Sequence& sequence, const Timing& timing, const PicturePlan& pictures,
               ThreadPool& pool);

  /// `picture` is the part that may have changed, and the first is whole. `gif` is set if the
  /// picture stands for one whole frame of a GIF.
  virtual void add(const Picture& picture, double duration_ms, const GifFrame* gif) = 0;
  /// Finished blocks that go before the next picture, or else before the trailer.
  virtual void add_blocks(Bytes /*blocks*/) {}
};

class Feed {
 public:
  /// All four must outlive it.
  Feed(Clock& clock, const PicturePlan& plan, ThreadPool& pool, PictureConsumer& consumer)
      : clock_(clock),
        plan_(plan),
        intake_(plan, pool),
        overlays_(plan, pool),
        consumer_(consumer) {}

  /// It passes frames and blocks on to this Feed.
  FrameReceiver receiver();
  void add(const TimedFrame& frame);
  /// Hands on the pictures that are still held.
  void finish();

 private:
  void add_blocks(Bytes blocks);
  void add_under_animations(const TimedFrame& frame, double length_ms, double input_ms);
  void add_part(const TimedFrame& frame, double length_ms, const OverlayTime& time,
                const GifFrame* gif);
  void leave_out(const TimedFrame& frame, double from_ms, const OverlayTime& time);
  void release(double end_ms, const GifFrame* gif = nullptr);

  Clock& clock_;
  const PicturePlan& plan_;
  Intake intake_;
  Overlays overlays_;
  PictureConsumer& consumer_;

  const Picture* held_ = nullptr;  // The last picture that is shown, until its end is known.
  double held_from_ms_ = 0;
  ByteVector blocks_;  // Those that follow it.

  Rect unseen_;  // What the frames that were left out since have changed.
  struct LeftOutFrame {
    Picture picture;
    PixelFormat format;
    double from_ms;
    OverlayTime time;
  };
  std::optional<LeftOutFrame> ending_;  // The last of those, if it may be the one that stays.
};

}  // namespace gifwright
