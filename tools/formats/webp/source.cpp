// A WebP, still or animated.

#include <gifwright/blocks.hpp>

#include "formats/png/decode.hpp"
#include "formats/source.hpp"
#include "formats/webp/splitter.hpp"

namespace gifwright::tools {
namespace {

std::optional<double> shown_ms(const WebpHeader& header, const WebpPiece& piece) {
  if (!header.plays) return std::nullopt;
  // Browsers slow the shortest times down, as they do in a GIF.
  return piece.duration_ms <= 10 ? played_delay_ms(0) : piece.duration_ms;
}

class WebpSource final : public FrameSource {
 public:
  WebpSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {}

  Outline outline() override {
    WebpSplitter splitter = begin();
    const WebpHeader& header = splitter.header();
    Outline outline{.sizes = {header.canvas}, .plays = header.plays};
    while (const std::optional piece = splitter.next()) {
      outline.add_frame(shown_ms(header, *piece), piece->control.rect);
    }
    return outline;
  }

  void play(Playback& playback) override {
    WebpSplitter splitter = begin();
    const WebpHeader& header = splitter.header();
    const std::string& name = input_->name();
    const ToSrgb::Shared to_srgb = reading_.profiles.for_icc(header.profile, ColorModel::rgb, name);
    const auto canvas = std::make_shared<ApngCanvas>();
    while (std::optional piece = splitter.next()) {
      const std::optional time = playback.clock().advance(shown_ms(header, *piece));
      Playback::Compose compose = [canvas, time, size = header.canvas, control = piece->control,
                                   number = piece->number](Picture& picture) {
        const Rect changed = canvas->draw(size, number, control, std::move(picture));
        return time ? std::optional<TimedFrame>({canvas->picture().view(), changed, *time})
                    : std::nullopt;
      };
      const std::uint64_t pixels = piece->control.rect.area();
      const auto decode = [own = std::move(*piece), to_srgb, name] {
        Picture picture = decode_webp(own, name);
        if (to_srgb) to_srgb->convert(picture.pixels());
        return picture;
      };
      playback.decode_ahead(pixels, decode, std::move(compose));
      if (playback.clock().finished()) return;
    }
    if (header.plays && splitter.is_cut_short()) {
      reading_.notices.damage(name, "the WebP is cut short");
    }
  }

 private:
  [[nodiscard]] WebpSplitter begin() const {
    WebpSplitter splitter(input_->name(), std::bind_front(&InputFile::read, input_),
                          input_->size().value_or(0));
    check_frame_size(splitter.header().canvas, reading_.limits, input_->name());
    return splitter;
  }

  SharedInput input_;
  Reading reading_;
};

}  // namespace

std::unique_ptr<FrameSource> open_webp(SharedInput input, const Reading& reading) {
  return std::make_unique<WebpSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
