#pragma once

#include <libdeflate.h>

#include <memory>

#include "formats/png/chunks.hpp"

namespace gifwright::tools {

struct Inflated {
  libdeflate_result result = LIBDEFLATE_SUCCESS;
  Bytes bytes;     ///< The front of the room.
  Bytes checksum;  ///< The end of the stream.
};

/// A whole zlib stream at once. Unless that succeeds, the bytes are empty.
inline Inflated inflate_into(std::span<std::uint8_t> room, Bytes stream) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  std::size_t read = 0;
  std::size_t written = 0;
  const libdeflate_result result = libdeflate_zlib_decompress_ex(
      inflater.get(), stream.data(), stream.size(), room.data(), room.size(), &read, &written);
  if (result != LIBDEFLATE_SUCCESS) return {result, {}, {}};
  return {result, room.first(written), stream.first(read).last(4)};
}

}  // namespace gifwright::tools
