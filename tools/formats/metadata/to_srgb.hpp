#pragma once

#include <gifwright/io.hpp>

#include <array>
#include <memory>
#include <optional>

#include "formats/metadata/tone_mapper.hpp"
#include "formats/pixels.hpp"

namespace gifwright::tools {

/// The x and y of white, red, green and blue.
using Chromaticities = std::array<double, 8>;

enum class ColorModel : std::uint8_t { gray, rgb, cmyk };

/// What an ICC profile's header says its samples are.
std::optional<ColorModel> model_of_profile(Bytes icc);

/// Converts samples to sRGB, which is what viewers take a GIF's colors for.
class ToSrgb {
 public:
  /// Null if the samples are sRGB already, or close enough that converting would only blur them.
  using Shared = std::shared_ptr<const ToSrgb>;

  // These three return nothing for a description that is broken or unknown.

  /// Gray samples come as three equal ones. CMYK comes in place of RGBA, with 255 for no ink.
  static std::optional<Shared> from_profile(Bytes icc);
  /// PQ and HLG are tone-mapped.
  static std::optional<Shared> from_code_points(const CodePoints& points);
  /// `gamma` is as PNG stores it, such as 1 / 2.2.
  static std::optional<Shared> from_gamma(double gamma, const std::optional<Chromaticities>& gamut);

  /// Both may run on several threads at once.
  void convert(std::span<Pixel> pixels) const;
  /// From four 16-bit samples a pixel, in the machine's byte order.
  void convert(const std::uint16_t* samples, std::span<Pixel> pixels) const;

 private:
  using Transform = std::unique_ptr<void, void (*)(void*)>;

  ToSrgb(Transform narrow, Transform wide) : narrow_(std::move(narrow)), wide_(std::move(wide)) {}
  explicit ToSrgb(ToneMapper tone_mapper) : tone_mapper_(std::move(tone_mapper)) {}
  static std::optional<Shared> from_handle(void* profile);
  [[nodiscard]] bool is_identity() const;

  Transform narrow_{nullptr, nullptr};
  Transform wide_{nullptr, nullptr};
  std::optional<ToneMapper> tone_mapper_;  // In place of those.
};

}  // namespace gifwright::tools
