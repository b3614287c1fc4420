// Bare RGBA frames of one size.

#include "formats/source.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

class RawSource final : public FrameSource {
 public:
  RawSource(SharedInput input, const Rect& size) : input_(std::move(input)), size_(size) {}

  Outline outline() override {
    if (input_->head().empty()) throw FileError(input_->name(), "the file is empty");
    const std::uint64_t bytes = input_->size().value_or(0);
    if (bytes % frame_bytes() != 0) fail_inside_frame(bytes);
    return {.sizes = {size_},
            .untimed_frames = bytes / frame_bytes(),
            .pixels = bytes / sizeof(Pixel),
            .complete = input_->size().has_value()};
  }

  void play(Playback& playback) override {
    Clock& clock = playback.clock();
    Picture picture(size_);
    const std::uint64_t skipped = clock.skip_untimed(input_->size().value_or(0) / frame_bytes());
    for (std::uint64_t offset = skipped * frame_bytes(); !clock.finished();) {
      const std::size_t count = input_->read(offset, bytes_of(picture));
      if (count == 0) return;
      offset += count;
      if (count < frame_bytes()) fail_inside_frame(offset);
      if (const std::optional time = clock.advance({})) {
        playback.show({picture.view(), size_, *time});
      }
    }
  }

 private:
  [[nodiscard]] std::uint64_t frame_bytes() const { return size_.area() * sizeof(Pixel); }

  [[noreturn]] void fail_inside_frame(std::uint64_t end) const {
    throw FileError(input_->name(),
                    "the input is cut short inside a frame" +
                        place(end, static_cast<std::uint32_t>(end / frame_bytes())) +
                        "; check that it is RGBA of " + dimensions(size_.width, size_.height) +
                        ", as --raw says");
  }

  SharedInput input_;
  Rect size_;
};

}  // namespace

std::unique_ptr<FrameSource> open_raw(SharedInput input, const Rect& size, const Reading& reading) {
  check_frame_size(size, reading.limits, input->name());
  return std::make_unique<RawSource>(std::move(input), size);
}

}  // namespace gifwright::tools
