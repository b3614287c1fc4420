#include "job/picture_output.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

/// Hands frames to the caller, and sums them up.
class PictureOutput final : public PictureConsumer {
 public:
  PictureOutput(const EncodePlan& plan, const PictureSink& sink) : plan_(plan), sink_(sink) {}

  /// Of the next picture, if it has one of its own.
  std::optional<std::uint64_t> number;

  [[nodiscard]] bool wants_more() const { return wants_more_; }

  void give(OutputFrame frame, const Rect& canvas) {
    if (!wants_more_) return;
    duration_ms_ += frame.duration_ms;
    report_ = {canvas.width, canvas.height, report_.frame_count + 1,
               static_cast<std::uint64_t>(std::llround(duration_ms_)), plan_.file.plays};
    wants_more_ = call_back(sink_, frame);
  }

  /// Each picture waits for the next, since the last one gets the pause.
  void add(const Picture& part, double duration_ms, const GifFrame* /*gif*/) override {
    if (held_) give(*held_, canvas_.rect());
    if (canvas_.rect().empty()) canvas_.reshape(part.rect());
    canvas_.paste(part);
    held_ = {canvas_.view(), part.rect(), duration_ms, number.value_or(report_.frame_count)};
  }

  void finish() {
    if (!held_) return;
    held_->duration_ms += plan_.timing.end_pause_ms;
    give(*held_, canvas_.rect());
  }

  [[nodiscard]] const JobReport& report() const { return report_; }

 private:
  const EncodePlan& plan_;
  const PictureSink& sink_;
  bool wants_more_ = true;
  double duration_ms_ = 0;
  JobReport report_;
  Picture canvas_;
  std::optional<OutputFrame> held_;
};

Picture on_background(const ImageView& picture, Color background) {
  Picture filled = picture_of(picture);
  std::ranges::replace(filled.pixels(), kTransparent, to_pixel(background));
  return filled;
}

}  // namespace

JobReport play_pictures(Sequence& frames, const PictureSink& sink, Detail detail,
                        const EncodePlan& plan, const PictureOutputPlan& asked, ThreadPool& pool) {
  const std::optional<Color>& background = plan.pictures.transparency.background;
  const bool keeps_frames =
      asked.is_one_gif && !plan.timing.resamples() && plan.pictures.overlays.empty();
  // A GIF's own frames need no copy.
  const bool is_direct =
      keeps_frames && (asked.raw_frames || (plan.timing.end_pause_ms == 0 &&
                                            (asked.keeps_pixels || detail == Detail::times)));

  PictureOutput output(plan, sink);
  Clock clock(plan.timing);
  Feed feed(clock, plan.pictures, pool, output);
  const auto take = [&](const TimedFrame& frame) {
    Rect canvas = rect_of(frame.picture);
    require(!canvas.empty(),
            "the picture has no pixels: its size is " + dimensions(canvas.width, canvas.height));
    if (keeps_frames && frame.gif && !asked.is_reordered) output.number = frame.gif->number;
    if (!is_direct) {
      feed.add(frame);
      return output.wants_more();
    }
    OutputFrame own{frame.picture, frame.changed, plan.timing.paced_ms(frame.time.length_ms()),
                    output.number.value_or(output.report().frame_count)};
    Picture filled;
    if (detail == Detail::times) {
      if (!asked.keeps_pixels)
        canvas = Layout(canvas.width, canvas.height, plan.pictures.geometry).canvas;
      own.picture = {nullptr, canvas.width, canvas.height};
    } else if (asked.raw_frames) {
      if (frame.gif) canvas = frame.gif->canvas->rect();
      if (background) own.picture = (filled = on_background(frame.picture, *background)).view();
    }
    output.give(own, canvas);
    return output.wants_more();
  };
  const Detail pixels = asked.raw_frames ? Detail::stored : Detail::pictures;
  frames.play_all({take, is_direct && detail == Detail::times ? detail : pixels});
  feed.finish();
  output.finish();
  return output.report();
}

}  // namespace gifwright
