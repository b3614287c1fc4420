// RGBA pixels as 32-bit words, and rectangles of them.
#pragma once

#include <gifwright/image.hpp>

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/buffer.hpp"

namespace gifwright {

/// Red, green, blue and alpha in memory order. On a canvas it is opaque, or else kTransparent.
using Pixel = std::uint32_t;

inline constexpr Pixel kTransparent = 0;
inline constexpr Pixel kOpaqueBlack = 0xFF000000;

constexpr Pixel to_pixel(Color color) {
  return kOpaqueBlack | Pixel{color.red} | Pixel{color.green} << 8 | Pixel{color.blue} << 16;
}

constexpr Color to_color(Pixel pixel) {
  return {static_cast<std::uint8_t>(pixel), static_cast<std::uint8_t>(pixel >> 8),
          static_cast<std::uint8_t>(pixel >> 16)};
}

/// The pixels of one rectangle of a canvas, addressed by their place on that canvas.
class Picture {
 public:
  Picture() = default;
  /// The pixels start out undefined.
  explicit Picture(const Rect& rect) { reshape(rect); }

  static Picture transparent(const Rect& rect) {
    Picture picture(rect);
    picture.clear(rect);
    return picture;
  }

  /// Leaves the pixels undefined, and allocates only to grow.
  void reshape(const Rect& rect) {
    pixels_.clear();
    pixels_.resize(rect.area());
    rect_ = rect;
  }

  [[nodiscard]] const Rect& rect() const { return rect_; }
  [[nodiscard]] std::span<Pixel> pixels() { return pixels_.span(); }
  [[nodiscard]] std::span<const Pixel> pixels() const { return pixels_.span(); }
  [[nodiscard]] Pixel* at(std::uint32_t x, std::uint32_t y) { return &pixels_[index(x, y)]; }
  [[nodiscard]] const Pixel* at(std::uint32_t x, std::uint32_t y) const {
    return &pixels_[index(x, y)];
  }
  [[nodiscard]] ImageView view() const {
    return {reinterpret_cast<const std::uint8_t*>(pixels_.data()), rect_.width, rect_.height,
            rect_.width * sizeof(Pixel)};
  }

  /// `area` lies within this picture, and within `source`, here and below.
  void clear(const Rect& area) {
    if (area.empty()) return;
    for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
      std::fill_n(at(area.left, y), area.width, kTransparent);
    }
  }
  void copy_from(const Picture& source, const Rect& area) {
    if (area.empty()) return;
    for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
      std::copy_n(source.at(area.left, y), area.width, at(area.left, y));
    }
  }
  void paste(const Picture& source) { copy_from(source, intersect(rect_, source.rect_)); }
  [[nodiscard]] Picture cut(const Rect& area) const {
    Picture part(area);
    part.copy_from(*this, area);
    return part;
  }

 private:
  [[nodiscard]] std::size_t index(std::uint32_t x, std::uint32_t y) const {
    return std::size_t{y - rect_.top} * rect_.width + (x - rect_.left);
  }

  Rect rect_;
  Buffer<Pixel> pixels_;
};

}  // namespace gifwright
