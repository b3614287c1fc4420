// A JPEG, or several one after another.

#include "formats/source.hpp"
#include "formats/jpeg/decode.hpp"

namespace gifwright::tools {
namespace {

class JpegSource final : public FrameSource {
 public:
  JpegSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {}

  Outline outline() override {
    Outline outline;
    JpegSplitter splitter = begin();
    while (const std::optional piece = next(splitter)) {
      outline.add_size(piece->orientation.shown_size(piece->size.width, piece->size.height));
      outline.add_frame({}, piece->size);
    }
    return outline;
  }

  void play(Playback& playback) override {
    JpegSplitter splitter = begin();
    while (!playback.clock().finished()) {
      std::optional piece = next(splitter);
      if (!piece) return;
      if (const std::optional time = playback.clock().advance({})) {
        decode(std::move(*piece), *time, playback);
      }
    }
  }

 private:
  [[nodiscard]] JpegSplitter begin() const {
    return {input_->name(), std::bind_front(&InputFile::read, input_)};
  }

  std::optional<JpegPiece> next(JpegSplitter& splitter) const {
    std::optional piece = splitter.next();
    if (piece) check_frame_size(piece->size, reading_.limits, input_->name());
    return piece;
  }

  void decode(JpegPiece piece, const Span& time, Playback& playback) const {
    const std::string& name = input_->name();
    const ToSrgb::Shared to_srgb = reading_.profiles.for_icc(piece.profile, piece.model, name);
    const Rect size = piece.size;
    playback.decode_whole(size, time,
                          [own = std::move(piece), to_srgb, name, &notices = reading_.notices] {
                            DecodedJpeg decoded = decode_jpeg(own, to_srgb.get(), name);
                            if (!decoded.damage.empty()) notices.damage(name, decoded.damage);
                            return std::move(decoded.picture);
                          });
  }

  SharedInput input_;
  Reading reading_;
};

}  // namespace

std::unique_ptr<FrameSource> open_jpeg(SharedInput input, const Reading& reading) {
  return std::make_unique<JpegSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
