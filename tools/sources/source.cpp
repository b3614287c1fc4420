#include "sources/source.hpp"

#include "files/formats.hpp"
#include "support/text.hpp"

namespace gifwright::tools {

void check_frame_size(const Rect& size, const Limits& limits, const std::string& name) {
  if (size.area() <= limits.max_pixels) return;
  Relay(name).check({ErrorCode::too_many_pixels,
                     "the pixels of a frame of " + dimensions(size.width, size.height) +
                         " are over the limit of " + std::to_string(limits.max_pixels)});
}

std::unique_ptr<FrameSource> open_source(const SharedInput& input, const Reading& reading) {
  if (reading.raw_size) return open_raw(input, *reading.raw_size, reading);
  expect_png(*input);
  return open_png(input, reading);
}

}  // namespace gifwright::tools
