#include "base/work_limit.hpp"

#include <string>

#include "base/failure.hpp"

namespace gifwright {

using std::to_string;

void WorkLimit::admit_size(const char* what, std::uint32_t width, std::uint32_t height,
                           std::optional<std::uint64_t> offset,
                           std::optional<std::uint32_t> frame) const {
  // Positions within an image are 32 bits wide, with room for slack, whatever the caller allows.
  const std::uint64_t limit = std::min<std::uint64_t>(limits_.max_pixels, 65535ULL * 65535);
  if (std::uint64_t{width} * height <= limit) return;
  fail({ErrorCode::too_many_pixels,
        std::string("the ") + what + " of " + to_string(width) + "x" + to_string(height) +
            " is over the limit of " + to_string(limit) + " pixels",
        offset, frame});
}

void WorkLimit::admit_frame(std::uint64_t pixels, std::optional<std::uint64_t> offset) {
  if (frames_ >= limits_.max_frames) {
    fail({ErrorCode::too_many_frames,
          "there are more frames than the limit of " + to_string(limits_.max_frames), offset,
          frames_});
  }
  if (pixels > limits_.max_total_pixels - total_pixels_) {
    fail({ErrorCode::too_many_total_pixels,
          "the frames together are over the limit of " + to_string(limits_.max_total_pixels) +
              " pixels",
          offset, frames_});
  }
  total_pixels_ += pixels;
  ++frames_;
}

}  // namespace gifwright
