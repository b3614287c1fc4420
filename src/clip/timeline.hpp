#pragma once

#include <functional>
#include <optional>

#include "clip/feed.hpp"
#include "frame/patch.hpp"

namespace gifwright {

/// Which frames become part of the one before.
enum class Merging : std::uint8_t {
  none,
  equal_pictures,
  /// The same, except around a GIF's frame that waits for the user, since that marks a moment.
  unmarked_frames,
};

/// What is left to do once the last patch has been delivered.
struct TimelineEnd {
  ByteVector extensions{};     ///< They go before the trailer.
  std::uint64_t pictures = 0;  ///< All that were shown, equal ones included.
  double duration_ms = 0;      ///< Of those, before rounding and without the pause at the end.
  ClockCounts counts{};

  [[nodiscard]] bool is_still() const { return pictures == 1; }
};

/// Turns frames into patches with the delays that the clock gives them. Every back end that codes
/// pictures gets them from here.
class Timeline final : private PictureConsumer {
 public:
  /// `pictures` and `pool` must outlive it.
  Timeline(const Timing& timing, const PicturePlan& pictures, Merging merging, ThreadPool& pool,
           std::function<void(Patch)> deliver)
      : clock_(timing),
        feed_(clock_, pictures, pool, *this),
        merging_(merging),
        deliver_(std::move(deliver)),
        patcher_(&pool) {}

  FrameReceiver receiver() { return feed_.receiver(); }
  /// Fails if there was no frame.
  TimelineEnd finish();
  TimelineEnd play(Sequence& sequence) {
    sequence.play_all(receiver());
    return finish();
  }

 private:
  void add(const Picture& picture, double duration_ms, const GifFrame* gif) override;
  void add_blocks(Bytes blocks) override;
  void close_frame(std::uint64_t delay_ms);

  Clock clock_;
  Feed feed_;
  Merging merging_;
  std::function<void(Patch)> deliver_;
  Patcher patcher_;
  TimelineEnd end_;
  Patch open_;                 // What is known of the latest frame, apart from its pixels.
  std::optional<Patch> held_;  // The frame before that, which the last frame may take time from.
};

}  // namespace gifwright
