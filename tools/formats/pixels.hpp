// Between the library's Picture and the views and bytes that files and the public API deal in.
#pragma once

#include <gifwright/image.hpp>

#include <cstring>
#include <span>

#include "base/picture.hpp"

namespace gifwright::tools {

constexpr std::uint8_t channel(Pixel pixel, unsigned index) {
  return static_cast<std::uint8_t>(pixel >> 8 * index);
}

constexpr std::uint8_t alpha(Pixel pixel) { return channel(pixel, 3); }

constexpr Rect rect_of(const ImageView& view) { return {0, 0, view.width, view.height}; }

/// The part of a view that `area` covers.
constexpr ImageView part_of(const ImageView& view, const Rect& area) {
  return {view.row(area.top) + area.left * sizeof(Pixel), area.width, area.height,
          view.stride_bytes};
}

/// For a view of whole words, as that of a Picture or of a Decoder's canvas is.
inline std::span<const Pixel> row_of(const ImageView& view, std::uint32_t y) {
  return {reinterpret_cast<const Pixel*>(view.row(y)), view.width};
}

inline std::span<std::uint8_t> bytes_of(Picture& picture) {
  return {reinterpret_cast<std::uint8_t*>(picture.pixels().data()), picture.pixels().size_bytes()};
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

}  // namespace gifwright::tools
