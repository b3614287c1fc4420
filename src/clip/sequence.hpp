// Frames in time. Every input, and every edit of time, is a Sequence, and edits are made of others.
#pragma once

#include <gifwright/job.hpp>

#include <limits>

#include "base/picture.hpp"
#include "frame/coded_image.hpp"

namespace gifwright {

inline constexpr double kForever = std::numeric_limits<double>::infinity();
/// Times that are sums of different terms may differ by this much, and still be the same time.
inline constexpr double kSameTimeMs = 0.01;

struct TimeSpan {
  double from_ms = 0;
  double to_ms = kForever;

  [[nodiscard]] double length_ms() const { return to_ms - from_ms; }
  [[nodiscard]] bool is_all() const { return from_ms == 0 && to_ms == kForever; }
  [[nodiscard]] bool ends_by(double time_ms) const { return to_ms - kSameTimeMs <= time_ms; }
  [[nodiscard]] TimeSpan moved(double by_ms) const { return {from_ms + by_ms, to_ms + by_ms}; }
  /// The part of a frame that lies in this span. A frame of no duration is in if its start is.
  [[nodiscard]] std::optional<TimeSpan> share_of(const TimeSpan& frame) const {
    const bool starts_inside = frame.from_ms >= from_ms - kSameTimeMs;
    if (ends_by(frame.from_ms) || (!starts_inside && frame.ends_by(from_ms))) return std::nullopt;
    return TimeSpan{starts_inside ? frame.from_ms : from_ms, std::min(frame.to_ms, to_ms)};
  }
};

/// What only a GIF's frame has.
struct GifFrame {
  std::uint32_t number = 0;
  std::optional<std::uint32_t> stored_delay_ms{};  ///< Nothing once it has been given a new one.
  bool user_input = false;
  const Picture* canvas = nullptr;
  /// If asked for and at hand: an image that gives this picture when drawn over the one before.
  const CodedImage* original = nullptr;
};

/// Makes the pixels of a source's latest frame. Its `changed` counts from the last one that was
/// made.
using MakePicture = std::function<SourceFrame()>;

/// It lasts for the call that it is passed to.
struct TimedFrame {
  ImageView picture{};
  Rect changed{};  ///< Holds all that differs from the frame before. The first of a play is whole.
  TimeSpan time{};
  double input_ms = 0;        ///< Where `time` starts in the input, before any edit.
  bool is_backwards = false;  ///< The input is being played from its end.
  double input_pace = 1;      ///< The time in the input for each millisecond of `time`.
  PixelFormat format = PixelFormat::rgba;
  const GifFrame* gif = nullptr;
  /// If it is set, `picture` is still an earlier frame's, and this call gives the true one. Only a
  /// receiver that `makes_pictures` meets that, and never in the first frame of a play.
  const MakePicture* make_picture = nullptr;
};

/// How much of each frame is asked for.
enum class Detail : std::uint8_t {
  times,  ///< The picture may be left out.
  pictures,
  originals,  ///< Pictures, and GifFrame::original.
  stored,     ///< In place of a GIF's canvas, its image as stored. `changed` is the image's place.
};

/// It gets the frames of a Sequence that is played.
struct FrameReceiver {
  std::function<bool(const TimedFrame&)> take;  ///< Returns false to see no more.
  Detail detail = Detail::pictures;
  /// Gets finished extension blocks, where they stand between the frames of a whole, forward play.
  std::function<void(Bytes)> take_blocks = [](Bytes) {};
  /// It leaves frames out, and so would rather ask for each picture that it needs.
  bool makes_pictures = false;

  /// For a link that hands every frame on to this receiver. It may look at no picture but the
  /// first, since the others may not be made yet.
  [[nodiscard]] FrameReceiver through(std::function<bool(const TimedFrame&)> link) const {
    return {std::move(link), detail, take_blocks, makes_pictures};
  }
};

enum class Direction : std::uint8_t { forwards, backwards };

constexpr Direction opposite(Direction direction) {
  return direction == Direction::forwards ? Direction::backwards : Direction::forwards;
}

/// What is known of a Sequence before it is played.
struct SequenceFacts {
  double duration_ms = 0;  ///< Both are 0 if they are not known.
  std::uint64_t frames = 0;
  bool is_exact = false;  ///< The duration is no guess. After a cut, the frames still are one.

  [[nodiscard]] double frame_ms() const {
    return frames == 0 ? 0 : duration_ms / static_cast<double>(frames);
  }
};

class Sequence {
 public:
  Sequence() = default;
  Sequence(const Sequence&) = delete;
  Sequence& operator=(const Sequence&) = delete;
  virtual ~Sequence() = default;

  [[nodiscard]] virtual SequenceFacts facts() const = 0;
  /// Hands on the frames that are shown in `span`, cut to it, and the same ones every time. In
  /// either direction, their times are those of the forward play. False if the receiver stopped it.
  virtual bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) = 0;

  /// Whether it gets to any time quickly. If not, each step back may cost a play from the start.
  [[nodiscard]] virtual bool jumps_quickly() const { return false; }

  bool play_all(const FrameReceiver& receiver) { return play({}, Direction::forwards, receiver); }

  /// When frames are cut or reordered, extension blocks lose their places between them. They then
  /// all go before the first frame, except for those that stood after the last.
  enum class End : std::uint8_t { before, after };
  virtual void give_blocks(End /*end*/, const FrameReceiver& /*receiver*/) {}
};

/// A sequence that is made of one other. It passes on whatever it does not override.
class Wrapper : public Sequence {
 public:
  /// `input` must outlive it.
  explicit Wrapper(Sequence& input) : input_(input) {}

  [[nodiscard]] SequenceFacts facts() const override { return input_.facts(); }
  [[nodiscard]] bool jumps_quickly() const override { return input_.jumps_quickly(); }
  void give_blocks(End end, const FrameReceiver& receiver) override {
    input_.give_blocks(end, receiver);
  }

 protected:
  [[nodiscard]] Sequence& input() const { return input_; }

 private:
  Sequence& input_;
};

}  // namespace gifwright
