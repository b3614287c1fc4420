#pragma once

#include <map>

#include "encode/encode_plan.hpp"

namespace gifwright {

/// What notes and advice have to know of the input.
struct InputTraits {
  Rect full_size;                     ///< Of the canvas, before a budget has shrunk it.
  double soft_alpha_share = 0;        ///< Of the visible pixels of the first picture.
  std::optional<double> better_fuzz;  ///< It would take the speckles that the key leaves there.
  /// The rate at which frames come while there is motion, at their speed. It is 0 for a still.
  double fps = 0;
  double duration_ms = 0;
  bool meets_timed_overlay = false;
  std::uint64_t extension_bytes = 0;  ///< Only under a budget.
};

/// When it is shown, in the input's own time.
inline TimeSpan time_of(const Layer& layer) {
  return {layer.overlay.start_ms, layer.overlay.end_ms == 0 ? kForever : layer.overlay.end_ms};
}

/// Finds the usual time of a frame. A mean would count the pauses too.
class FrameTimes {
 public:
  void add(double length_ms);
  /// The mean of the frames that are not much longer than the median, or 0 if there were none.
  [[nodiscard]] double usual_ms() const;

 private:
  struct Bin {
    std::uint64_t frames = 0;
    double sum_ms = 0;
  };
  std::map<int, Bin> bins_;  // By quarters of an octave.
  std::uint64_t frames_ = 0;
};

/// A sequence that finds out its traits while it is played.
class Observed final : public Wrapper {
 public:
  /// Both must outlive it.
  Observed(Sequence& input, const EncodePlan& plan) : Wrapper(input), plan_(plan) {}

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override;
  InputTraits traits();

 private:
  void look_at_first(const TimedFrame& frame);

  const EncodePlan& plan_;
  InputTraits traits_;
  FrameTimes times_;
  double end_ms_ = 0;
  bool is_animated_ = false;
};

}  // namespace gifwright
