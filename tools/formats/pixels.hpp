// Between the library's Picture and the words and bytes that files deal in.
#pragma once

#include "base/pixels.hpp"

namespace gifwright::tools {

/// For a view of whole words, as that of a Picture or of a Decoder's canvas is.
inline std::span<const Pixel> row_of(const ImageView& view, std::uint32_t y) {
  return {reinterpret_cast<const Pixel*>(view.row(y)), view.width};
}

inline std::span<std::uint8_t> bytes_of(Picture& picture) {
  return {reinterpret_cast<std::uint8_t*>(picture.pixels().data()), picture.pixels().size_bytes()};
}

}  // namespace gifwright::tools
