// A Netpbm picture, or several one after another.

#include "formats/source.hpp"

#include "formats/netpbm/reader.hpp"

namespace gifwright::tools {
namespace {

class NetpbmSource final : public FrameSource {
 public:
  NetpbmSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), limits_(reading.limits) {}

  Outline outline() override {
    Outline outline{.complete = input_->size().has_value()};
    for (begin(); size_; advance()) {
      outline.add_size(*size_);
      if (!outline.complete) break;  // A pipe's first header cannot be read again.
      outline.add_frame({}, *size_);
      reader_->skip();
    }
    return outline;
  }

  void play(Playback& playback) override {
    if (!reader_ || input_->size()) begin();
    for (Picture picture; size_; advance()) {
      if (const std::optional time = playback.clock().advance({})) {
        reader_->read(picture);
        playback.show({picture.view(), picture.rect(), *time});
      } else {
        reader_->skip();
      }
      if (playback.clock().finished()) return;
    }
  }

 private:
  void begin() {
    reader_.emplace(input_->name(), std::bind_front(&InputFile::read, input_),
                    input_->size().has_value());
    advance();
  }

  void advance() {
    size_ = reader_->next();
    if (size_) check_frame_size(*size_, limits_, input_->name());
  }

  SharedInput input_;
  Limits limits_;
  std::optional<NetpbmReader> reader_;
  std::optional<Rect> size_;  // Of the picture whose header has been read.
};

}  // namespace

std::unique_ptr<FrameSource> open_netpbm(SharedInput input, const Reading& reading) {
  return std::make_unique<NetpbmSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
