#include "support/clips.hpp"

#include <cmath>
#include <set>

#include "base/failure.hpp"

namespace gifwright::test {

Status Clip::encode_to(const Sink& sink, const EncoderOptions& options) const {
  const auto produce = [this](Encoder& encoder) {
    for (const Pixels& frame : frames) {
      static_cast<void>(encoder.add_frame(view_of(frame, width), duration_ms));
    }
    return encoder.status();
  };
  return encode(produce, sink, options);
}

ByteVector Clip::encoded(const EncoderOptions& options) const {
  ByteVector gif;
  const Status status = encode_to(vector_sink(gif), options);
  if (!status.ok()) throw std::runtime_error(status.message());
  return gif;
}

Clip ball_clip(std::uint32_t side, unsigned frames, bool on_sky) {
  Clip clip{side, {}};
  for (unsigned frame = 0; frame < frames; ++frame) {
    Random grain(1);
    Pixels& pixels = clip.frames.emplace_back();
    for (std::uint32_t i = 0; i < side * side; ++i) {
      const std::uint32_t x = i % side * 200 / side;
      const std::uint32_t y = i / side * 200 / side;
      const double distance = std::hypot(x - 40.0 - 120.0 * frame / frames, y - 100.0);
      const Pixel sky =
          kOpaqueBlack | (20 + x / 2) | (60 + y / 2 + grain.below(3)) << 8 | (250 - y / 4) << 16;
      const Pixel ball = kOpaqueBlack | static_cast<Pixel>(255 - 3 * std::min(distance, 80.0)) |
                         y << 8 | x / 2 << 16;
      pixels.push_back(distance < 40 ? ball : on_sky ? sky : kTransparent);
    }
  }
  return clip;
}

double rms_error(const Pixels& a, const Pixels& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const unsigned shift : {0U, 8U, 16U}) {
      sum += std::pow(static_cast<double>(a[i] >> shift & 0xFF) - (b.at(i) >> shift & 0xFF), 2);
    }
  }
  return std::sqrt(sum / static_cast<double>(3 * a.size()));
}

std::size_t count_colors(const std::vector<Pixels>& pictures) {
  std::set<Pixel> colors;
  for (const Pixels& picture : pictures) colors.insert(picture.begin(), picture.end());
  return colors.size();
}

}  // namespace gifwright::test
