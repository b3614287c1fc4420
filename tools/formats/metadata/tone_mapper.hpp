#pragma once

#include <array>
#include <vector>

#include "formats/metadata/code_points.hpp"
#include "formats/pixels.hpp"

namespace gifwright::tools {

/// From PQ or HLG to sRGB. An ICC profile's curves cannot do that, since HLG's gamma acts on a
/// color's luminance and not on each channel.
class ToneMapper {
 public:
  using Light = std::array<float, 3>;
  /// Red, green and blue in linear sRGB.
  using Matrix = std::array<Light, 3>;

  ToneMapper(const CodePoints& points, const Matrix& primaries);

  void convert(std::span<Pixel> pixels) const;
  /// From four 16-bit samples a pixel.
  void convert(const std::uint16_t* samples, std::span<Pixel> pixels) const;

 private:
  [[nodiscard]] Pixel to_srgb(Light light) const;

  Matrix primaries_;
  float squeeze_;
  std::vector<float> light_;         // By sample, where reference white is 1. For HLG, the scene's.
  std::vector<float> gain_;          // For HLG, by the square root of the scene's luminance.
  std::vector<std::uint8_t> coded_;  // By linear light.
};

}  // namespace gifwright::tools
