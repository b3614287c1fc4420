#pragma once

#include <memory>
#include <string>

#include "png/splitter.hpp"
#include "support/pixels.hpp"

namespace gifwright::tools {

/// Converts a PNG's samples to sRGB, which is what viewers take a GIF's colors for.
class ToSrgb {
 public:
  /// Null if the samples are sRGB already, or close enough that converting would only blur them.
  /// A profile that cannot be used gets a warning.
  static std::shared_ptr<const ToSrgb> make(const ColorChunks& chunks, const std::string& name,
                                            const PngSplitter::Warn& warn);

  /// Both may run on several threads at once.
  void convert(std::span<Pixel> pixels) const;
  /// From four 16-bit samples a pixel, in the machine's byte order.
  void convert(const std::uint16_t* samples, std::span<Pixel> pixels) const;

 private:
  using Transform = std::unique_ptr<void, void (*)(void*)>;

  ToSrgb(Transform narrow, Transform wide) : narrow_(std::move(narrow)), wide_(std::move(wide)) {}
  [[nodiscard]] bool is_identity() const;

  Transform narrow_;
  Transform wide_;
};

}  // namespace gifwright::tools
