#include "clip/progress.hpp"

#include <cmath>

#include "base/failure.hpp"

namespace gifwright {
namespace {

/// Roughly what a stage before the writing takes of the time that is left. Only the first estimates
/// of that time depend on it.
constexpr double kPreparingShare = 0.15;

}  // namespace

void ProgressTracker::begin(Stage stage) {
  const bool is_again = to_share_ == 1;
  from_share_ = is_again ? 0 : to_share_;
  to_share_ = stage == Stage::writing ? 1 : std::lerp(from_share_, 1, kPreparingShare);
  now_ = {stage, now_.pass + (is_again ? 1 : 0), 0, now_.total_frames,
          now_.share ? std::optional(from_share_) : std::nullopt};
}

void ProgressTracker::advance(const TimedFrame& frame, const SequenceFacts& facts) {
  ++now_.frames;
  now_.total_frames = facts.frames;
  if (facts.duration_ms > 0) {
    const double played = std::clamp(frame.time.to_ms / facts.duration_ms, 0.0, 1.0);
    now_.share = std::max(now_.share.value_or(0), std::lerp(from_share_, to_share_, played));
  }
  tell();
}

void ProgressTracker::replayed(std::uint64_t done, std::uint64_t total) {
  now_.frames = done;
  now_.total_frames = total;
  now_.share =
      std::lerp(from_share_, to_share_, static_cast<double>(done) / static_cast<double>(total));
  tell();
}

void ProgressTracker::tell() const {
  if (callback_ && !call_back(callback_, now_))
    fail({ErrorCode::canceled, error_text(ErrorCode::canceled)});
}

bool Tracked::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  const SequenceFacts expected = facts();
  const auto take = [&](const TimedFrame& frame) {
    const bool wants_more = receiver.take(frame);
    if (wants_more) tracker_.advance(frame, expected);
    return wants_more;
  };
  return input().play(span, direction, receiver.through(take));
}

}  // namespace gifwright
