#pragma once

#include <gifwright/image.hpp>

#include <optional>
#include <vector>

#include "format/emit.hpp"
#include "lzw/codes.hpp"

namespace gifwright {

/// How the coders store every image of a file.
struct ImageStyle {
  bool interlace = false;
  bool careful = false;  ///< For old and embedded readers, as docs/format.md tells.

  [[nodiscard]] lzw::WhenFull when_full() const {
    return careful ? lzw::WhenFull::clear : lzw::WhenFull::go_on;
  }
  /// For an image that uses the first `symbols` of a color table's entries. Some old readers take
  /// the size of the codes from the table, and not from the image.
  [[nodiscard]] unsigned min_code_size(std::size_t symbols, std::size_t table_entries) const {
    return lzw::min_code_size_for(careful ? table_entries : symbols);
  }
};

/// An image, compressed. Its rectangle is empty if the frame draws nothing.
struct CodedImage {
  Rect rect;
  std::vector<Color> local_table;
  std::optional<std::uint8_t> transparent_index;
  unsigned min_code_size = 2;
  bool interlaced = false;
  ByteVector data;

  [[nodiscard]] std::size_t size_bytes() const {
    return data.size() + padded_table_size(local_table.size()) * sizeof(Color);
  }
};

}  // namespace gifwright
