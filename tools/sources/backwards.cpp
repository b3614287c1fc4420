#include "sources/backwards.hpp"

#include <deque>

namespace gifwright::tools {
namespace {

/// Each stretch costs a seek, or for formats that cannot seek a decoding of all before it, so more
/// memory is faster. This is about half of what the encoder takes for 720p.
constexpr std::uint64_t kReelBytes = std::uint64_t{64} << 20;
constexpr std::size_t kMinReelFrames = 8;

/// The latest frames that fit in memory: the newest as a picture, and of each earlier one the part
/// that its successor covered up.
class Reel {
 public:
  void record(const TimedFrame& frame) {
    const bool same_size = rect_of(frame.picture) == newest_.rect();
    if (!empty()) {
      earlier_.push_back(
          {newest_.cut(same_size ? frame.changed : newest_.rect()), time_, same_size});
      bytes_ += earlier_.back().bytes();
    }
    if (same_size) {
      paste(newest_, part_of(frame.picture, frame.changed), frame.changed.left, frame.changed.top);
    } else {
      newest_ = picture_of(frame.picture);
    }
    time_ = frame.time;
    while (bytes_ > kReelBytes && earlier_.size() > kMinReelFrames) {
      drop_oldest();
      overflowed_ = true;
    }
  }

  [[nodiscard]] bool empty() const { return newest_.rect().empty(); }
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  [[nodiscard]] bool has_room() const { return !overflowed_ && bytes_ < kReelBytes / 2; }
  [[nodiscard]] Span time() const {
    return {(earlier_.empty() ? time_ : earlier_.front().time).from_ms, time_.to_ms};
  }

  /// False if that would leave no frame.
  bool drop_oldest() {
    if (earlier_.empty()) return false;
    bytes_ -= earlier_.front().bytes();
    earlier_.pop_front();
    return true;
  }

  void unwind(const TakeFrame& take) {
    take({newest_.view(), newest_.rect(), time_});
    for (; !earlier_.empty(); earlier_.pop_back()) {
      Earlier& frame = earlier_.back();
      const Rect changed = frame.covered.rect();
      if (frame.same_size) {
        newest_.paste(frame.covered);
      } else {
        newest_ = std::move(frame.covered);
      }
      take({newest_.view(), changed, frame.time});
    }
  }

 private:
  struct Earlier {
    Picture covered;
    Span time;
    bool same_size;

    [[nodiscard]] std::uint64_t bytes() const {
      return sizeof *this + covered.pixels().size_bytes();
    }
  };

  Picture newest_;
  Span time_;
  std::deque<Earlier> earlier_;
  std::uint64_t bytes_ = 0;
  bool overflowed_ = false;
};

/// How long the frames that fill a reel last, if each one changes every pixel.
double first_stretch_ms(const Sequence& sequence) {
  if (sequence.duration_ms() == 0) return kForever;
  const std::uint64_t frames = std::max<std::uint64_t>(
      kReelBytes / sizeof(Pixel) / sequence.outline().sizes[0].area(), kMinReelFrames);
  return sequence.duration_ms() * static_cast<double>(frames) /
         static_cast<double>(sequence.frame_count());
}

}  // namespace

void play_backwards(Sequence& sequence, const Span& span, const TakeFrame& take) {
  double stretch_ms = first_stretch_ms(sequence);
  for (double end_ms = span.to_ms;;) {
    const double known_end_ms = end_ms == kForever ? sequence.duration_ms() : end_ms;
    const double from_ms = std::max(known_end_ms - stretch_ms, span.from_ms);
    Reel reel;
    sequence.play({from_ms, end_ms}, std::bind_front(&Reel::record, &reel));
    const bool reaches_start = from_ms == span.from_ms && !reel.overflowed();
    if (reaches_start) {
      if (!reel.empty()) reel.unwind(take);
      return;
    }
    // The oldest frame may have begun before the stretch, so it is left for the next one.
    if (!reel.drop_oldest()) {
      stretch_ms *= 2;
      continue;
    }
    end_ms = reel.time().from_ms;
    if (reel.overflowed()) stretch_ms = std::max(reel.time().length_ms(), 1.0);
    if (reel.has_room()) stretch_ms *= 2;
    reel.unwind(take);
  }
}

}  // namespace gifwright::tools
