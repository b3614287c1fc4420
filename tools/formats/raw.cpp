// Bare RGBA frames of one size.

#include "formats/source.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

class RawReader final : public FormatReader {
 public:
  RawReader(SharedInput input, const Rect& size) : input_(std::move(input)), size_(size) {}

  Outline outline() override {
    if (input_->head().empty()) throw FileError(input_->name(), "the file is empty");
    const std::uint64_t bytes = input_->size().value_or(0);
    if (bytes % frame_bytes() != 0) fail_inside_frame(bytes);
    return {.sizes = {size_}, .frames = bytes / frame_bytes(), .pixels = bytes / sizeof(Pixel)};
  }

  double seek(double /*time_ms*/) override {
    offset_ = 0;
    return 0;
  }

  /// A pipe must be read to see whether it goes on. A file's frame is read only if it is wanted.
  std::optional<CodedFrame> next() override {
    const std::uint64_t offset = std::exchange(offset_, offset_ + frame_bytes());
    if (input_->size() ? offset >= *input_->size() : !read(offset)) return std::nullopt;
    return CodedFrame{.compose =
                          [this, offset](Picture&) {
                            if (input_->size() && !read(offset)) fail_inside_frame(offset);
                            return SourceFrame{picture_.view()};
                          },
                      .can_be_skipped = true};
  }

 private:
  bool read(std::uint64_t offset) {
    picture_.reshape(size_);
    const std::size_t count = input_->read(offset, bytes_of(picture_));
    if (count > 0 && count < frame_bytes()) fail_inside_frame(offset + count);
    return count > 0;
  }

  [[nodiscard]] std::uint64_t frame_bytes() const { return size_.area() * sizeof(Pixel); }

  [[noreturn]] void fail_inside_frame(std::uint64_t end) const {
    throw FileError(input_->name(),
                    "the input is cut short inside a frame" +
                        place(end, static_cast<std::uint32_t>(end / frame_bytes())) +
                        "; check that it is RGBA of " + dimensions(size_.width, size_.height),
                    Cure::raw_size);
  }

  SharedInput input_;
  Rect size_;
  std::uint64_t offset_ = 0;
  Picture picture_;
};

}  // namespace

std::unique_ptr<FormatReader> open_raw(SharedInput input, const Rect& size,
                                       const Reading& reading) {
  check_frame_size(size, reading.limits, input->name());
  return std::make_unique<RawReader>(std::move(input), size);
}

}  // namespace gifwright::tools
