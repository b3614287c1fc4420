// A PNG, an APNG, or several of them one after another.

#include <gifwright/blocks.hpp>

#include "color/color_set.hpp"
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

class PngReader final : public FormatReader {
 public:
  PngReader(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {}

  Outline outline() override {
    PngSplitter splitter = begin();
    Outline outline{.sizes = {shown_size(splitter.header())}};
    outline.indexed_colors = indexed_colors(splitter.header());
    if (splitter.header().frame_count > 0) {
      outline.kind = SourceKind::animation;
      outline.plays = splitter.header().plays;
    }
    if (!input_->size()) {
      splitter_ = std::move(splitter);  // A pipe's first header cannot be read again.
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

  double seek(double /*time_ms*/) override {
    if (input_->size() || !splitter_) splitter_ = begin();
    return 0;
  }

  std::optional<CodedFrame> next() override {
    std::optional<PngPiece> piece;
    while (!(piece = splitter_->next())) {
      if (!splitter_->begin()) return std::nullopt;
    }
    const ToSrgb::Shared to_srgb = reading_.profiles.for_png(piece->header->color, input_->name());
    const PngPiece place{piece->header, piece->control, {}, piece->offset, piece->number};
    auto decode = [own = std::move(*piece), to_srgb, name = input_->name()] {
      return decode_png(own, to_srgb.get(), name);
    };
    return CodedFrame{own_time_ms(place), std::move(decode),
                      std::bind_front(&PngReader::compose, this, place)};
  }

 private:
  [[nodiscard]] PngSplitter begin() const {
    PngSplitter splitter(input_->name(), std::bind_front(&InputFile::read, input_), reading_.limits,
                         std::bind_front(&Notices::warn, &reading_.notices));
    splitter.begin();
    return splitter;
  }

  [[nodiscard]] std::vector<Color> indexed_colors(const PngHeader& header) const {
    constexpr std::uint8_t kIndexed = 3;
    if (header.ihdr[9] != kIndexed) return {};
    std::vector<Pixel> entries(std::min(header.plte.size() / 3, kMaxColors));
    for (std::size_t i = 0; i < entries.size(); ++i)
      entries[i] = kOpaqueBlack | little_endian(header.plte, 3 * i, 3);
    if (const ToSrgb::Shared to_srgb = reading_.profiles.for_png(header.color, input_->name()))
      to_srgb->convert(entries);
    // A color gets the first index that has it, which must not be the transparent one.
    if (const auto clear = std::ranges::find(header.trns, 0) - header.trns.begin();
        clear < std::min(std::ssize(header.trns), std::ssize(entries))) {
      while (std::ranges::count(entries, entries[clear]) > 1)
        entries[clear] = kOpaqueBlack | (entries[clear] + 1);
    }
    std::vector<Color> colors(entries.size());
    std::ranges::transform(entries, colors.begin(), to_color);
    return colors;
  }

  SourceFrame compose(const PngPiece& place, Picture& picture) {
    const Rect changed = canvas_.draw(place, std::move(picture));
    const Orientation orientation = Orientation::from_exif(place.header->exif);
    if (orientation.is_upright()) return {canvas_.picture().view(), {}, changed};
    picture = orientation.apply(canvas_.picture().view());
    return {picture.view()};
  }

  SharedInput input_;
  Reading reading_;
  std::optional<PngSplitter> splitter_;
  ApngCanvas canvas_;
};

}  // namespace

std::unique_ptr<FormatReader> open_png(SharedInput input, const Reading& reading) {
  return std::make_unique<PngReader>(std::move(input), reading);
}

}  // namespace gifwright::tools
