// A PNG, an APNG, or several of them one after another.

#include <gifwright/blocks.hpp>

#include "formats/metadata/orientation.hpp"
#include "formats/png/decode.hpp"
#include "formats/source.hpp"

namespace gifwright::tools {
namespace {

std::optional<double> own_time_ms(const PngPiece& piece) {
  if (piece.header->frame_count == 0) return std::nullopt;
  const FrameControl& control = piece.control;
  // "As quickly as possible" is 100 ms in browsers, as it is in a GIF.
  if (control.delay_numerator == 0) return played_delay_ms(0);
  const unsigned denominator = control.delay_denominator == 0 ? 100 : control.delay_denominator;
  return 1000.0 * control.delay_numerator / denominator;
}

Rect shown_size(const PngHeader& header) {
  return Orientation::from_exif(header.exif).shown_size(header.width, header.height);
}

class PngSource final : public FrameSource {
 public:
  PngSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {}

  Outline outline() override {
    PngSplitter splitter = begin();
    Outline outline{.sizes = {shown_size(splitter.header())}};
    if (splitter.header().frame_count > 0) outline.plays = splitter.header().plays;
    if (!input_->size()) {
      outline.complete = false;
      begun_ = std::move(splitter);
      return outline;
    }
    do {
      outline.add_size(shown_size(splitter.header()));
      while (const std::optional piece = splitter.next()) {
        outline.add_frame(own_time_ms(*piece), piece->control.rect);
      }
    } while (splitter.begin());
    return outline;
  }

  void play(Playback& playback) override {
    PngSplitter splitter = begun_ ? std::move(*begun_) : begin();
    begun_.reset();
    const auto canvas = std::make_shared<ApngCanvas>();
    do {
      const ToSrgb::Shared to_srgb =
          reading_.profiles.for_png(splitter.header().color, input_->name());
      while (std::optional piece = splitter.next()) {
        const std::optional own_ms = own_time_ms(*piece);
        const std::optional time = playback.clock().advance(own_ms);
        // An APNG's frame is drawn even if it is not shown, since later ones build on it.
        if (time || own_ms) decode(std::move(*piece), to_srgb, canvas, time, playback);
        if (playback.clock().finished()) return;
      }
    } while (splitter.begin());
  }

 private:
  [[nodiscard]] PngSplitter begin() const {
    PngSplitter splitter(input_->name(), std::bind_front(&InputFile::read, input_), reading_.limits,
                         std::bind_front(&Notices::warn, &reading_.notices));
    splitter.begin();
    return splitter;
  }

  void decode(PngPiece piece, const ToSrgb::Shared& to_srgb,
              const std::shared_ptr<ApngCanvas>& canvas, std::optional<Span> time,
              Playback& playback) const {
    const PngPiece place{piece.header, piece.control, {}, piece.offset, piece.number};
    playback.decode_ahead(
        place.control.rect.area(),
        [piece = std::move(piece), to_srgb, name = input_->name()] {
          return decode_png(piece, to_srgb.get(), name);
        },
        [place, canvas, time](Picture& picture) -> std::optional<TimedFrame> {
          const Rect changed = canvas->draw(place, std::move(picture));
          if (!time) return std::nullopt;
          const Orientation orientation = Orientation::from_exif(place.header->exif);
          if (orientation.is_upright()) return {{canvas->picture().view(), changed, *time}};
          picture = orientation.apply(canvas->picture().view());
          return {{picture.view(), picture.rect(), *time}};
        });
  }

  SharedInput input_;
  Reading reading_;
  std::optional<PngSplitter> begun_;  // On a pipe, whose first header cannot be read again.
};

}  // namespace

std::unique_ptr<FrameSource> open_png(SharedInput input, const Reading& reading) {
  return std::make_unique<PngSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
