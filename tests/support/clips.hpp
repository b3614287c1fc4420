// True-color material for the encoder, and how far a result is from it.
#pragma once

#include "support/gifs.hpp"

namespace gifwright::test {

struct Clip {
  /// Throws if encoding fails.
  [[nodiscard]] ByteVector encoded(const EncoderOptions& options = {}) const;
  Status encode_to(const Sink& sink, const EncoderOptions& options) const;

  std::uint32_t width;
  std::vector<Pixels> frames;
  double duration_ms = 100;
};

/// A shaded ball that crosses a grainy sky, or else nothing.
Clip ball_clip(std::uint32_t side, unsigned frames, bool on_sky = true);

/// The root of the mean squared difference of the color samples.
double rms_error(const Pixels& a, const Pixels& b);
std::size_t count_colors(const std::vector<Pixels>& pictures);

}  // namespace gifwright::test
