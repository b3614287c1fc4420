// Pixels of any alpha, and views of the caller's memory, which need not be aligned.
#pragma once

#include "base/picture.hpp"

namespace gifwright {

constexpr std::uint8_t channel(Pixel pixel, unsigned index) {
  return static_cast<std::uint8_t>(pixel >> 8 * index);
}

constexpr std::uint8_t alpha(Pixel pixel) { return channel(pixel, 3); }

/// `top` laid on `below`, in sRGB values as a browser would. Alpha is straight.
constexpr Pixel over(Pixel top, Pixel below) {
  const Pixel own = alpha(top) * 255U;
  const Pixel other = alpha(below) * (255U - alpha(top));
  const Pixel total = own + other;
  if (total == 0) return kTransparent;
  Pixel blended = (total + 127) / 255 << 24;
  for (unsigned i = 0; i < 3; ++i) {
    blended |= (channel(top, i) * own + channel(below, i) * other + total / 2) / total << 8 * i;
  }
  return blended;
}

constexpr Rect rect_of(const ImageView& view) { return {0, 0, view.width, view.height}; }

inline Pixel pixel_at(const ImageView& view, std::uint32_t x, std::uint32_t y) {
  return load<Pixel>(view.row(y) + x * sizeof(Pixel));
}

/// The part of a view that `area` covers.
constexpr ImageView part_of(const ImageView& view, const Rect& area) {
  return {view.row(area.top) + area.left * sizeof(Pixel), area.width, area.height,
          view.stride_bytes};
}

inline void paste(Picture& picture, const ImageView& part, std::uint32_t left, std::uint32_t top) {
  for (std::uint32_t y = 0; y < part.height && part.width > 0; ++y) {
    std::memcpy(picture.at(left, top + y), part.row(y), part.width * sizeof(Pixel));
  }
}

/// A copy, with its corner at (`left`, `top`).
inline Picture picture_of(const ImageView& view, std::uint32_t left = 0, std::uint32_t top = 0) {
  Picture picture({left, top, view.width, view.height});
  paste(picture, view, left, top);
  return picture;
}

/// Whether `holds` is true of every pixel.
template <class Test>
bool all_pixels(const ImageView& view, Test&& holds) {
  for (std::uint32_t y = 0; y < view.height; ++y) {
    bool all = true;  // A row is not left early, so that the loop can take several at once.
    for (std::uint32_t x = 0; x < view.width; ++x) all &= holds(pixel_at(view, x, y));
    if (!all) return false;
  }
  return true;
}

inline bool is_opaque(const ImageView& view) {
  Pixel common = kOpaqueBlack;
  for (std::uint32_t y = 0; y < view.height; ++y) {
    for (std::uint32_t x = 0; x < view.width; ++x) common &= pixel_at(view, x, y);
    if (common != kOpaqueBlack) return false;
  }
  return true;
}

/// The greatest difference in any channel.
inline int difference(Pixel a, Pixel b) {
  if (alpha(a) == 0 && alpha(b) == 0) return 0;
  int most = 0;
  for (unsigned i = 0; i < 4; ++i) most = std::max(most, std::abs(channel(a, i) - channel(b, i)));
  return most;
}

inline Rect grown(const Rect& rect, std::uint32_t by, const Rect& bounds) {
  if (rect.empty()) return {};
  const std::uint32_t left = rect.left - std::min(rect.left, by);
  const std::uint32_t top = rect.top - std::min(rect.top, by);
  return intersect({left, top, rect.right() + by - left, rect.bottom() + by - top}, bounds);
}

}  // namespace gifwright
