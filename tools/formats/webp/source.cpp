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

class WebpReader final : public FormatReader {
 public:
  WebpReader(SharedInput input, const Reading& reading)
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

  double seek(double /*time_ms*/) override {
    splitter_.emplace(begin());
    return 0;
  }

  std::optional<CodedFrame> next() override {
    const WebpHeader& header = splitter_->header();
    const std::string& name = input_->name();
    std::optional piece = splitter_->next();
    if (!piece) {
      if (header.plays && splitter_->is_cut_short())
        reading_.notices.damage(name, "the WebP is cut short");
      return std::nullopt;
    }
    const auto compose = [this, size = header.canvas, control = piece->control,
                          number = piece->number](Picture& picture) {
      const Rect changed = canvas_.draw(size, number, control, std::move(picture));
      return SourceFrame{canvas_.picture().view(), {}, changed};
    };
    CodedFrame frame{shown_ms(header, *piece), nullptr, compose};
    frame.decode = [own = std::move(*piece), name,
                    to_srgb = reading_.profiles.for_icc(header.profile, ColorModel::rgb, name)] {
      Picture picture = decode_webp(own, name);
      if (to_srgb) to_srgb->convert(picture.pixels());
      return picture;
    };
    return frame;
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
  std::optional<WebpSplitter> splitter_;
  ApngCanvas canvas_;
};

}  // namespace

std::unique_ptr<FormatReader> open_webp(SharedInput input, const Reading& reading) {
  return std::make_unique<WebpReader>(std::move(input), reading);
}

}  // namespace gifwright::tools
