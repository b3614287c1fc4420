// A GIF among other inputs. On its own, it goes to the job as it is.

#include "formats/source.hpp"

#include <gifwright/decoder.hpp>

#include "formats/identify.hpp"

namespace gifwright::tools {
namespace {

class GifReader final : public FormatReader {
 public:
  GifReader(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {
    ByteVector profile;
    info_ = probe_gif(*input_, reading.limits, &profile);
    reading.profiles.tell_of_dropping(profile, input_->name(),
                                      "its pixels are taken as sRGB, as in browsers");
  }

  Outline outline() override {
    const Rect canvas{0, 0, info_.width, info_.height};
    if (info_.frame_count == 1) return {.sizes = {canvas}, .frames = 1, .pixels = canvas.area()};
    return {SourceKind::animation,
            {canvas},
            info_.frame_count,
            static_cast<double>(info_.duration_ms),
            0,
            info_.plays};
  }

  double seek(double /*time_ms*/) override {
    decoder_.emplace(DecoderOptions{.limits = reading_.limits, .seekable = false});
    offset_ = 0;
    return 0;
  }

  std::optional<CodedFrame> next() override {
    Step step = Step::need_more;
    while ((step = decoder_->next()) == Step::need_more) {
      std::array<std::uint8_t, std::size_t{16} << 10> piece{};
      const std::size_t count = input_->read(offset_, piece);
      offset_ += count;
      count > 0 ? decoder_->feed({piece.data(), count}) : decoder_->finish();
    }
    Relay(input_->name()).check(decoder_->status());
    if (step == Step::finished) return std::nullopt;
    CodedFrame frame{.compose = [this](Picture&) {
      const Frame& shown = decoder_->frame();
      return SourceFrame{
          decoder_->canvas(), {}, shown.number == 0 ? std::nullopt : std::optional(shown.changed)};
    }};
    if (info_.frame_count > 1) frame.duration_ms = decoder_->frame().delay_ms;
    return frame;
  }

  void close() override { reading_.notices.report(input_->name(), decoder_->findings()); }

 private:
  SharedInput input_;
  Reading reading_;
  Info info_;
  std::optional<Decoder> decoder_;
  std::uint64_t offset_ = 0;
};

}  // namespace

std::unique_ptr<FormatReader> open_gif(SharedInput input, const Reading& reading) {
  return std::make_unique<GifReader>(std::move(input), reading);
}

}  // namespace gifwright::tools
