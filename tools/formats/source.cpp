#include "formats/source.hpp"

#include <gifwright/probe.hpp>

#include "formats/identify.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

void check_frame_size(const Rect& size, const Limits& limits, const std::string& name) {
  if (size.area() <= limits.max_pixels) return;
  Relay(name).check({ErrorCode::too_many_pixels,
                     "the picture of " + dimensions(size.width, size.height) +
                         " is over the limit of " + std::to_string(limits.max_pixels) + " pixels"});
}

std::unique_ptr<FormatReader> open_source(const SharedInput& input, const Reading& reading) {
  if (reading.raw_size) return open_raw(input, *reading.raw_size, reading);
  const Bytes head = input->head();
  if (is_png(head)) return open_png(input, reading);
  if (is_netpbm(head)) return open_netpbm(input, reading);
  const auto open = is_jpeg(head)   ? open_jpeg
                    : is_webp(head) ? open_webp
                    : is_gif(head)  ? open_gif
                                    : open_video;
  if (open == open_video && !may_be_video(*input)) refuse_as_frames(*input);
  if (open != open_video) input->make_whole_file();
  return open(input, reading);
}

HeldFrames::HeldFrames(const std::string& path, const Reading& reading) {
  const auto input = std::make_shared<InputFile>(path, InputFile::Reading::often);
  const std::unique_ptr reader = open_source(input, reading);
  reader->seek(0);
  std::uint64_t pixels = 0;
  while (std::optional frame = reader->next()) {
    Picture decoded = frame->decode ? frame->decode() : Picture{};
    pixels += pictures.emplace_back(picture_of(frame->compose(decoded).picture)).rect().area();
    durations_ms.push_back(frame->duration_ms);
    if (pixels <= reading.limits.max_pixels) continue;
    Relay(input->name())
        .check({ErrorCode::too_many_pixels, "its frames together are over the limit of " +
                                                std::to_string(reading.limits.max_pixels) +
                                                " pixels"});
  }
  reader->close();
  if (pictures.empty()) throw FileError(input->name(), "it holds no picture");
}

FrameSource HeldFrames::source() const {
  const auto next = [this, number = std::size_t{0}](SourceFrame& frame) mutable {
    if (number == pictures.size()) return Step::finished;
    frame = {pictures[number].view(), durations_ms[number]};
    ++number;
    return Step::ready;
  };
  return {.kind = SourceKind::animation, .next = next};
}

}  // namespace gifwright::tools
