// Writes PNGs chunk by chunk, so that what is special about one can be read in its test.
#pragma once

#include <libdeflate.h>

#include "support/gifs.hpp"

namespace gifwright::test {

class Png {
 public:
  Png(std::uint32_t width, std::uint32_t height, std::uint8_t depth = 8,
      std::uint8_t color_type = 6) {
    chunk("IHDR", join(words({width, height}), {depth, color_type, 0, 0, 0}));
  }

  /// One row of RGBA.
  static ByteVector of(const Pixels& row) {
    return Png(static_cast<std::uint32_t>(row.size()), 1).rows(unfiltered(row)).end();
  }

  Png& chunk(std::string_view type, const ByteVector& content) {
    const ByteVector checked = join({type.begin(), type.end()}, content);
    bytes_ = join(join(bytes_, words({static_cast<std::uint32_t>(content.size())})),
                  join(checked, words({libdeflate_crc32(0, checked.data(), checked.size())})));
    return *this;
  }
  /// Each row starts with its filter.
  Png& rows(const ByteVector& filtered) { return chunk("IDAT", compressed(filtered)); }
  /// One row, at `left`, for 50 ms.
  Png& frame(std::uint32_t left, const Pixels& row, std::uint8_t dispose, std::uint8_t blend,
             bool is_default = false) {
    chunk("fcTL", join(words({sequence_++, static_cast<std::uint32_t>(row.size()), 1, left, 0}),
                       {0, 1, 0, 20, dispose, blend}));
    return is_default ? rows(unfiltered(row))
                      : chunk("fdAT", join(words({sequence_++}), compressed(unfiltered(row))));
  }
  [[nodiscard]] ByteVector end() const { return Png(*this).chunk("IEND", {}).bytes_; }

  static ByteVector join(ByteVector first, const ByteVector& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }
  static ByteVector words(std::initializer_list<std::uint32_t> values) {
    ByteVector bytes;
    for (const std::uint32_t value : values) {
      for (const int shift : {24, 16, 8, 0}) {
        bytes.push_back(static_cast<std::uint8_t>(value >> shift));
      }
    }
    return bytes;
  }
  static ByteVector unfiltered(const Pixels& row) {
    const auto* first = reinterpret_cast<const std::uint8_t*>(row.data());
    return join({0}, {first, first + 4 * row.size()});
  }
  static ByteVector compressed(const ByteVector& bytes) {
    libdeflate_compressor* compressor = libdeflate_alloc_compressor(1);
    ByteVector out(bytes.size() + bytes.size() / 100 + 100);
    out.resize(
        libdeflate_zlib_compress(compressor, bytes.data(), bytes.size(), out.data(), out.size()));
    libdeflate_free_compressor(compressor);
    return out;
  }

 private:
  ByteVector bytes_{0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  std::uint32_t sequence_ = 0;
};

}  // namespace gifwright::test
