// What a job has to tell: what was lost, what was given up, and what would help.
#pragma once

#include <deque>

#include "job/plan.hpp"

namespace gifwright {

/// What advice has to know of the input.
struct InputTraits {
  Rect full_size;               ///< Of the canvas, before a budget has shrunk it.
  double soft_alpha_share = 0;  ///< Of the visible pixels.
  double fps = 0;               ///< Before a cap or a budget has lowered it. 0 for a still.
  double duration_ms = 0;
  std::uint64_t extension_bytes = 0;
};

/// A sequence that finds out its traits while it is played.
class Observed final : public Wrapper {
 public:
  /// Both must outlive it.
  Observed(Sequence& input, const EncodePlan& plan) : Wrapper(input), plan_(plan) {}

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;
  InputTraits traits(const InputFacts& facts);

 private:
  void look_at_first(const TimedFrame& frame);

  const EncodePlan& plan_;
  InputTraits traits_;
};

class Notes {
 public:
  [[nodiscard]] std::span<const Note> all() const { return notes_; }

  /// Returns whether the GIF is damaged. Oddities in frames after `last_frame` are left out.
  bool of_gif(const GifSequence& gif, std::int64_t source, std::uint32_t last_frame, bool was_kept);
  void of_timing(const WrittenGif& written, const Request& request, const InputFacts& facts);
  void of_result(const WrittenGif& written, const Request& request, const EncodePlan& plan,
                 const InputTraits& input);
  void of_refusal(const Request& request, const EncodePlan& plan, const InputTraits& input);

 private:
  void add(const char* code, std::string text, std::int64_t source = -1);

  std::deque<std::string> texts_;
  std::vector<Note> notes_;
};

}  // namespace gifwright
