// Colors, rectangles, and views of pixels in memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace gifwright {

/// An sRGB color, laid out as in a GIF color table.
struct Color {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  friend constexpr bool operator==(const Color&, const Color&) = default;
};

struct Rect {
  std::uint32_t left = 0;
  std::uint32_t top = 0;
  std::uint32_t width = 0;
  std::uint32_t height = 0;

  /// One past the last column.
  [[nodiscard]] constexpr std::uint32_t right() const noexcept { return left + width; }
  /// One past the last row.
  [[nodiscard]] constexpr std::uint32_t bottom() const noexcept { return top + height; }
  [[nodiscard]] constexpr std::uint64_t area() const noexcept {
    return std::uint64_t{width} * height;
  }
  [[nodiscard]] constexpr bool empty() const noexcept { return width == 0 || height == 0; }

  friend constexpr bool operator==(const Rect&, const Rect&) = default;
};

/// The pixels that lie in both rectangles.
constexpr Rect intersect(const Rect& a, const Rect& b) noexcept {
  const auto end = [](std::uint64_t start, std::uint64_t size) { return start + size; };
  const std::uint32_t left = std::max(a.left, b.left);
  const std::uint32_t top = std::max(a.top, b.top);
  const std::uint64_t right = std::min(end(a.left, a.width), end(b.left, b.width));
  const std::uint64_t bottom = std::min(end(a.top, a.height), end(b.top, b.height));
  if (right <= left || bottom <= top) return {};
  return {left, top, static_cast<std::uint32_t>(right - left),
          static_cast<std::uint32_t>(bottom - top)};
}

/// The smallest rectangle that holds the pixels of both.
constexpr Rect unite(const Rect& a, const Rect& b) noexcept {
  if (a.empty()) return b.empty() ? Rect{} : b;
  if (b.empty()) return a;
  const std::uint32_t left = std::min(a.left, b.left);
  const std::uint32_t top = std::min(a.top, b.top);
  return {left, top, std::max(a.right(), b.right()) - left, std::max(a.bottom(), b.bottom()) - top};
}

/// Read-only pixels of four bytes each: red, green, blue and straight alpha.
struct ImageView {
  const std::uint8_t* pixels = nullptr;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::size_t stride_bytes = 0;  ///< From the start of one row to the start of the next.

  [[nodiscard]] constexpr const std::uint8_t* row(std::uint32_t y) const noexcept {
    return pixels + y * stride_bytes;
  }
};

/// A decoded pixel is opaque or all zeros, so its alpha is both straight and premultiplied.
enum class PixelFormat : std::uint8_t {
  rgba,    ///< Four bytes in this order.
  bgra,    ///< Four bytes in this order: Cairo's and Qt's ARGB32.
  rgb565,  ///< A 16-bit word with red on top. Transparent pixels come out black.
  rgb24,   ///< Three bytes in this order. Transparent pixels come out black.
};

/// The caller's memory, for the library to draw into. It needs no alignment.
struct Surface {
  std::uint8_t* pixels = nullptr;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::size_t stride_bytes = 0;
  PixelFormat format = PixelFormat::rgba;
};

}  // namespace gifwright
