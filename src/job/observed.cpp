#include "job/observed.hpp"

#include <cmath>

#include "base/pixels.hpp"
#include "transform/key_guess.hpp"

namespace gifwright {

void FrameTimes::add(double length_ms) {
  Bin& bin = bins_[static_cast<int>(std::floor(4 * std::log2(std::max(length_ms, kSameTimeMs))))];
  ++bin.frames;
  bin.sum_ms += length_ms;
  ++frames_;
}

double FrameTimes::usual_ms() const {
  // Rounding to GIF's steps gives 20 ms beside 30, but twice the time is a frame that was repeated.
  constexpr int kBinsPastMedian = 3;
  Bin usual;
  std::optional<int> median;
  for (const auto& [number, bin] : bins_) {
    if (median && number > *median + kBinsPastMedian) break;
    usual = {usual.frames + bin.frames, usual.sum_ms + bin.sum_ms};
    if (!median && 2 * usual.frames >= frames_) median = number;
  }
  return usual.frames == 0 ? 0 : usual.sum_ms / static_cast<double>(usual.frames);
}

bool Observed::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  const auto take = [&](const TimedFrame& frame) {
    if (traits_.full_size.empty() && frame.picture.pixels) look_at_first(frame);
    const TimeSpan in_input{frame.input_ms,
                            frame.input_ms + frame.input_pace * frame.time.length_ms()};
    for (const Layer& layer : plan_.pictures.overlays)
      traits_.meets_timed_overlay |= !time_of(layer).is_all() && time_of(layer).share_of(in_input);
    // A later pass shows nothing new.
    if (frame.time.to_ms > end_ms_) {
      is_animated_ = end_ms_ > 0;
      end_ms_ = frame.time.to_ms;
      times_.add(frame.time.length_ms());
    }
    return receiver.take(frame);
  };
  return input().play(span, direction, receiver.through(take));
}

InputTraits Observed::traits() {
  InputTraits traits = traits_;
  traits.duration_ms = std::max(end_ms_, facts().duration_ms) / plan_.timing.speed;
  if (is_animated_) traits.fps = 1000 * plan_.timing.speed / times_.usual_ms();
  if (plan_.budget.max_bytes == 0) return traits;
  const FrameReceiver counter{nullptr, Detail::pictures,
                              [&](Bytes blocks) { traits.extension_bytes += blocks.size(); }};
  for (const End end : {End::before, End::after}) give_blocks(end, counter);
  return traits;
}

void Observed::look_at_first(const TimedFrame& frame) {
  const Geometry& geometry = plan_.pictures.geometry;
  Rect& size = traits_.full_size = rect_of(frame.picture);
  if (size.empty()) return;
  if (geometry.crop || geometry.turns() || geometry.may_resize())
    size = Layout(size.width, size.height, geometry).canvas;
  traits_.better_fuzz = fuzz_for_speckles(frame.picture, plan_.pictures.transparency);
  if (frame.gif || plan_.pictures.keeps_alpha || is_opaque(frame.picture)) return;
  constexpr unsigned kMargin = 16;
  double visible = 1;
  double soft = 0;
  all_pixels(frame.picture, [&](Pixel pixel) {
    visible += alpha(pixel) >= kMargin ? 1 : 0;
    soft += alpha(pixel) >= kMargin && alpha(pixel) < 256 - kMargin ? 1 : 0;
    return true;
  });
  constexpr double kLeastPixels = 1024;
  if (visible >= kLeastPixels) traits_.soft_alpha_share = soft / visible;
}

}  // namespace gifwright
