// A Netpbm picture, or several one after another.

#include "formats/source.hpp"

#include "formats/netpbm/reader.hpp"

namespace gifwright::tools {
namespace {

class NetpbmSource final : public FormatReader {
 public:
  NetpbmSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)), limits_(reading.limits) {}

  Outline outline() override {
    Outline outline;
    begin();
    while (const std::optional size = advance()) {
      outline.add_size(*size);
      if (!input_->size()) {
        is_held_ = true;  // A pipe's first header cannot be read again.
        break;
      }
      outline.add_frame({}, *size);
    }
    return outline;
  }

  double seek(double /*time_ms*/) override {
    if (!is_held_) begin();
    return 0;
  }

  std::optional<CodedFrame> next() override {
    if (!std::exchange(is_held_, false) && !advance()) return std::nullopt;
    return CodedFrame{.compose = [this](Picture& picture) {
      is_unread_ = false;
      reader_->read(picture);
      return SourceFrame{picture.view()};
    }};
  }

 private:
  void begin() {
    reader_.emplace(input_->name(), std::bind_front(&InputFile::read, input_),
                    input_->size().has_value());
    is_unread_ = false;
  }

  std::optional<Rect> advance() {
    if (is_unread_) reader_->skip();
    const std::optional size = reader_->next();
    is_unread_ = size.has_value();
    if (size) check_frame_size(*size, limits_, input_->name());
    return size;
  }

  SharedInput input_;
  Limits limits_;
  std::optional<NetpbmReader> reader_;
  bool is_unread_ = false;  // The pixels after the last header.
  bool is_held_ = false;    // That header is the next frame's.
};

}  // namespace

std::unique_ptr<FormatReader> open_netpbm(SharedInput input, const Reading& reading) {
  return std::make_unique<NetpbmSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
