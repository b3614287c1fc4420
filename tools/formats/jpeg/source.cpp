// A JPEG, or several one after another.

#include "formats/source.hpp"
#include "formats/jpeg/decode.hpp"

namespace gifwright::tools {
namespace {

class JpegReader final : public FormatReader {
 public:
  JpegReader(SharedInput input, const Reading& reading)
      : input_(std::move(input)), reading_(reading) {}

  Outline outline() override {
    Outline outline;
    JpegSplitter splitter = begin();
    while (const std::optional piece = next_piece(splitter)) {
      outline.add_size(piece->orientation.shown_size(piece->size.width, piece->size.height));
      outline.add_frame({}, piece->size);
    }
    return outline;
  }

  double seek(double /*time_ms*/) override {
    splitter_.emplace(begin());
    return 0;
  }

  std::optional<CodedFrame> next() override {
    std::optional piece = next_piece(*splitter_);
    tell(splitter_->losses());
    if (!piece) return std::nullopt;
    const std::string& name = input_->name();
    const ToSrgb::Shared to_srgb = reading_.profiles.for_icc(piece->profile, piece->model, name);
    const auto damage = std::make_shared<std::string>();
    auto decode = [own = std::move(*piece), to_srgb, name, damage] {
      DecodedJpeg decoded = decode_jpeg(own, to_srgb.get(), name);
      *damage = decoded.damage;
      return std::move(decoded.picture);
    };
    return CodedFrame{{}, std::move(decode), [this, damage](Picture& picture) {
                        if (!damage->empty()) reading_.notices.damage(input_->name(), *damage);
                        return SourceFrame{picture.view()};
                      }};
  }

 private:
  [[nodiscard]] JpegSplitter begin() const {
    return {input_->name(), std::bind_front(&InputFile::read, input_)};
  }

  std::optional<JpegPiece> next_piece(JpegSplitter& splitter) const {
    std::optional piece = splitter.next();
    if (piece) check_frame_size(piece->size, reading_.limits, input_->name());
    return piece;
  }

  void tell(const JpegLosses& losses) const {
    const std::string& name = input_->name();
    Notices& notices = reading_.notices;
    if (losses.empty_frame)
      notices.damage(name, "a JPEG ends before its pixels" + place(losses.empty_frame, {}));
    if (losses.skipped_picture) {
      notices.warn(name + ": a picture that follows a photo counts as part of it, and is ignored" +
                   place(losses.skipped_picture, {}));
    }
    if (losses.other_data)
      notices.warn(name + ": what follows the last JPEG is ignored" + place(losses.other_data, {}));
  }

  SharedInput input_;
  Reading reading_;
  std::optional<JpegSplitter> splitter_;
};

}  // namespace

std::unique_ptr<FormatReader> open_jpeg(SharedInput input, const Reading& reading) {
  return std::make_unique<JpegReader>(std::move(input), reading);
}

}  // namespace gifwright::tools
