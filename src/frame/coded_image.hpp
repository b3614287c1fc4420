#pragma once

#include <gifwright/image.hpp>

#include <optional>
#include <vector>

#include "format/emit.hpp"

namespace gifwright {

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
