#pragma once

#include <gifwright/image.hpp>

#include <cstring>
#include <span>
#include <vector>

namespace gifwright::tools {

/// Red, green, blue and alpha in memory order.
using Rgba = std::uint32_t;

constexpr Rgba opaque(Color color) {
  return 0xFF000000 | Rgba{color.red} | Rgba{color.green} << 8 | Rgba{color.blue} << 16;
}

constexpr std::uint8_t channel(Rgba pixel, unsigned index) {
  return static_cast<std::uint8_t>(pixel >> 8 * index);
}

constexpr std::uint8_t alpha(Rgba pixel) { return channel(pixel, 3); }

/// The part of a view that `area` covers.
constexpr ImageView part_of(const ImageView& view, const Rect& area) {
  return {view.row(area.top) + area.left * sizeof(Rgba), area.width, area.height,
          view.stride_bytes};
}

/// A picture that owns its pixels.
struct Bitmap {
  Bitmap() = default;
  /// Transparent.
  Bitmap(std::uint32_t columns, std::uint32_t rows)
      : width(columns), height(rows), pixels(std::size_t{columns} * rows) {}
  explicit Bitmap(const ImageView& view) : Bitmap(view.width, view.height) { paste(view, 0, 0); }

  [[nodiscard]] Rect rect() const { return {0, 0, width, height}; }
  [[nodiscard]] std::span<Rgba> row(std::uint32_t y) {
    return {&pixels[std::size_t{y} * width], width};
  }
  [[nodiscard]] std::span<const Rgba> row(std::uint32_t y) const {
    return {&pixels[std::size_t{y} * width], width};
  }
  [[nodiscard]] std::span<std::uint8_t> bytes() {
    return {reinterpret_cast<std::uint8_t*>(pixels.data()), pixels.size() * sizeof(Rgba)};
  }
  [[nodiscard]] ImageView view() const {
    return {reinterpret_cast<const std::uint8_t*>(pixels.data()), width, height,
            width * sizeof(Rgba)};
  }

  void paste(const ImageView& part, std::uint32_t left, std::uint32_t top) {
    for (std::uint32_t y = 0; y < part.height && part.width > 0; ++y) {
      std::memcpy(&row(top + y)[left], part.row(y), part.width * sizeof(Rgba));
    }
  }

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::vector<Rgba> pixels;
};

}  // namespace gifwright::tools
