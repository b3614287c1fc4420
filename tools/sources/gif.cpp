// A GIF, as a browser plays it.

#include <gifwright/decoder.hpp>

#include "formats/identify.hpp"
#include "formats/source.hpp"

namespace gifwright::tools {
namespace {

class GifSource final : public FrameSource {
 public:
  GifSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading), info_(probe_gif(*input_, reading.limits)) {}

  Outline outline() override {
    const Rect canvas{0, 0, info_.width, info_.height};
    if (is_still()) return {.sizes = {canvas}, .untimed_frames = 1, .pixels = canvas.area()};
    return {.sizes = {canvas},
            .timed_frames = info_.frame_count,
            .timed_ms = static_cast<double>(info_.duration_ms),
            .plays = info_.plays};
  }

  void play(Playback& playback) override {
    Clock& clock = playback.clock();
    Decoder decoder({.limits = reading_.limits, .seekable = false});
    pump(*input_, decoder, [&] {
      const Frame& frame = decoder.frame();
      const auto own_ms = is_still() ? std::nullopt : std::optional<double>(frame.delay_ms);
      if (const std::optional time = clock.advance(own_ms)) {
        const ImageView canvas = decoder.canvas();
        playback.show({canvas, frame.number == 0 ? rect_of(canvas) : frame.changed, *time});
      }
      return !clock.finished();
    });
    reading_.notices.report(input_->name(), decoder.findings());
  }

 private:
  [[nodiscard]] bool is_still() const { return info_.frame_count == 1; }

  SharedInput input_;
  Reading reading_;
  Info info_;
};

}  // namespace

std::unique_ptr<FrameSource> open_gif(SharedInput input, const Reading& reading) {
  return std::make_unique<GifSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
