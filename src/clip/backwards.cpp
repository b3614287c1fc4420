#include "clip/backwards.hpp"

#include <deque>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// Each part costs a seek, or for formats that cannot seek a decoding of all before it, so more
/// memory is faster. This is about half of what the encoder takes for 720p.
constexpr std::uint64_t kHistoryBytes = std::uint64_t{64} << 20;
constexpr std::size_t kMinHistoryFrames = 8;
/// So many frames of 720p fit, if each changes every pixel. Later parts go by what the first took.
constexpr double kFirstPartFrames = 18;

/// The latest frames that fit in memory: the newest as a picture, and of each earlier one the part
/// that its successor covered up.
class FrameHistory {
 public:
  bool record(const TimedFrame& frame) {
    const bool same_size = rect_of(frame.picture) == newest_.rect();
    if (count_ > 0) {
      earlier_.push_back(
          {newest_.cut(same_size ? frame.changed : newest_.rect()), frame_, same_size});
      bytes_ += earlier_.back().bytes();
    }
    if (same_size) {
      paste(newest_, part_of(frame.picture, frame.changed), frame.changed.left, frame.changed.top);
    } else {
      newest_ = picture_of(frame.picture);
    }
    frame_ = frame;
    ++count_;
    while (bytes_ > kHistoryBytes && earlier_.size() > kMinHistoryFrames) {
      drop_oldest();
      overflowed_ = true;
    }
    return true;
  }

  [[nodiscard]] bool overflowed() const { return overflowed_; }
  /// How many times as long a part would fill it.
  [[nodiscard]] double room() const {
    constexpr double kMostGrowth = 16;
    return std::clamp(kHistoryBytes / static_cast<double>(bytes_ + 1), 1.0, kMostGrowth);
  }
  [[nodiscard]] TimeSpan time() const {
    return {(earlier_.empty() ? frame_ : earlier_.front().frame).time.from_ms, frame_.time.to_ms};
  }

  /// False if that would leave no frame.
  bool drop_oldest() {
    if (earlier_.empty()) return false;
    bytes_ -= earlier_.front().bytes();
    earlier_.pop_front();
    return true;
  }

  bool unwind(const FrameReceiver& receiver) {
    const auto hand_on = [&](const TimedFrame& frame, const Rect& changed) {
      return receiver.take({newest_.view(), changed, frame.time, frame.input_ms,
                            !frame.is_backwards, frame.input_pace});
    };
    if (count_ > 0 && !hand_on(frame_, newest_.rect())) return false;
    for (; !earlier_.empty(); earlier_.pop_back()) {
      Earlier& earlier = earlier_.back();
      const Rect changed = earlier.covered.rect();
      if (earlier.same_size) {
        newest_.paste(earlier.covered);
      } else {
        newest_ = std::move(earlier.covered);
      }
      if (!hand_on(earlier.frame, changed)) return false;
    }
    return true;
  }

 private:
  struct Earlier {
    Picture covered;
    TimedFrame frame;  // Only its times still hold.
    bool same_size;

    [[nodiscard]] std::uint64_t bytes() const {
      return sizeof *this + covered.pixels().size_bytes();
    }
  };

  Picture newest_;
  TimedFrame frame_;
  std::uint64_t count_ = 0;
  std::deque<Earlier> earlier_;
  std::uint64_t bytes_ = 0;
  bool overflowed_ = false;
};

}  // namespace

bool play_backwards(Sequence& sequence, const TimeSpan& span, const FrameReceiver& receiver) {
  const SequenceFacts facts = sequence.facts();
  double part_ms = facts.frame_ms() > 0 ? kFirstPartFrames * facts.frame_ms() : kForever;
  for (double end_ms = span.to_ms;;) {
    const double from_ms = std::max(std::min(end_ms, facts.duration_ms) - part_ms, span.from_ms);
    FrameHistory history;
    sequence.play({from_ms, end_ms}, Direction::forwards,
                  {std::bind_front(&FrameHistory::record, &history)});
    if (from_ms == span.from_ms && !history.overflowed()) return history.unwind(receiver);
    // The oldest frame may have begun before the part, so it is left for the next one.
    if (!history.drop_oldest()) {
      part_ms *= 2;
      continue;
    }
    end_ms = history.time().from_ms;
    part_ms =
        history.overflowed() ? std::max(history.time().length_ms(), 1.0) : part_ms * history.room();
    if (!history.unwind(receiver)) return false;
  }
}

}  // namespace gifwright
