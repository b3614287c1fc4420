#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/jobs.hpp"
#include "formats/pixels.hpp"
#include "sources/clock.hpp"

namespace gifwright::tools {

struct TimedFrame {
  ImageView picture;  ///< In sRGB, upright, and valid until the next frame.
  Rect changed;       ///< Holds every pixel that differs from the frame before.
  Span time;          ///< In the clip.
};

using TakeFrame = std::function<void(const TimedFrame&)>;

/// One pass over some inputs. It hands their frames on in order, on the thread that plays them,
/// while the next few are decoded on others.
class Playback {
 public:
  /// Gets the pixels, and returns the frame that they make, if it is wanted.
  using Compose = std::function<std::optional<TimedFrame>(Picture& decoded)>;

  Playback(const Timing& timing, const Span& wanted, unsigned threads, TakeFrame take);

  [[nodiscard]] Clock& clock() { return clock_; }

  void show(const TimedFrame& frame);
  /// `decode` returns a Picture, and may run on any thread. It and `compose` run after the source's
  /// play() may have returned, so they must own what they use.
  template <class Decode>
  void decode_ahead(std::uint64_t pixels, Decode decode, Compose compose) {
    jobs_.add(pixels, [job = std::move(decode), then = std::move(compose)]() mutable {
      return Decoded{job(), std::move(then)};
    });
  }
  /// The same, where the picture is the frame.
  template <class Decode>
  void decode_whole(const Rect& size, const Span& time, Decode decode) {
    decode_ahead(size.area(), std::move(decode), [time](Picture& picture) {
      return std::optional<TimedFrame>({picture.view(), picture.rect(), time});
    });
  }
  /// Hands on the frames that are still being decoded.
  void finish() { jobs_.finish(); }

 private:
  struct Decoded {
    Picture picture;
    Compose compose;
  };

  void hand_on(TimedFrame frame);

  Clock clock_;
  TakeFrame take_;
  bool begun_ = false;
  OrderedJobs<Decoded> jobs_;
};

}  // namespace gifwright::tools
