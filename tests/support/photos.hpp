// Writes JPEGs and WebPs, so that what is special about one can be read in its test.
#pragma once

// clang-format off
#include <cstdio>  // jpeglib.h uses FILE without including it.
#include <jpeglib.h>
// clang-format on
#include <webp/encode.h>

#include <cstdlib>

#include "support/pngs.hpp"

namespace gifwright::test {

struct Jpeg {
  std::uint32_t width = 8;
  std::uint32_t height = 8;
  J_COLOR_SPACE space = JCS_RGB;
  ByteVector samples;  ///< Repeated until they fill the picture.
  bool progressive = false;
  std::vector<std::pair<int, ByteVector>> app_segments{};  ///< By the n of APPn.
  bool arithmetic = false;
  bool scan_a_plane = false;  ///< Of three, one after another.

  [[nodiscard]] ByteVector end() const {
    jpeg_compress_struct coder{};
    jpeg_error_mgr errors{};
    coder.err = jpeg_std_error(&errors);
    jpeg_create_compress(&coder);
    unsigned char* bytes = nullptr;
    unsigned long size = 0;
    jpeg_mem_dest(&coder, &bytes, &size);
    coder.image_width = width;
    coder.image_height = height;
    coder.in_color_space = space;
    coder.input_components = space == JCS_GRAYSCALE ? 1 : space == JCS_CMYK ? 4 : 3;
    jpeg_set_defaults(&coder);
    jpeg_set_quality(&coder, 100, TRUE);
    if (progressive) jpeg_simple_progression(&coder);
    coder.arith_code = arithmetic ? TRUE : FALSE;
    const std::array<jpeg_scan_info, 3> scans{
        {{1, {0}, 0, 63, 0, 0}, {1, {1}, 0, 63, 0, 0}, {1, {2}, 0, 63, 0, 0}}};
    if (scan_a_plane) {
      coder.scan_info = scans.data();
      coder.num_scans = 3;
    }
    jpeg_start_compress(&coder, TRUE);
    for (const auto& [number, content] : app_segments) {
      jpeg_write_marker(&coder, JPEG_APP0 + number, content.data(),
                        static_cast<unsigned>(content.size()));
    }
    ByteVector row(std::size_t{width} * coder.input_components);
    for (std::size_t y = 0, next = 0; y < height; ++y) {
      for (std::uint8_t& sample : row) sample = samples[next++ % samples.size()];
      JSAMPROW start = row.data();
      jpeg_write_scanlines(&coder, &start, 1);
    }
    jpeg_finish_compress(&coder);
    jpeg_destroy_compress(&coder);
    ByteVector file(bytes, bytes + size);
    std::free(bytes);
    return file;
  }
};

/// Pictures of one row.
class Webp {
 public:
  static constexpr std::uint8_t kDispose = 1;
  static constexpr std::uint8_t kReplace = 2;

  explicit Webp(std::uint32_t width) {
    chunk("VP8X", Png::join(number(0, 4), Png::join(number(width - 1, 3), number(0, 3))));
  }

  static ByteVector of(const Pixels& row, bool lossless = true) {
    const auto* rgba = reinterpret_cast<const std::uint8_t*>(row.data());
    const auto width = static_cast<int>(row.size());
    std::uint8_t* bytes = nullptr;
    const std::size_t size = lossless ? WebPEncodeLosslessRGBA(rgba, width, 1, 4 * width, &bytes)
                                      : WebPEncodeRGBA(rgba, width, 1, 4 * width, 100, &bytes);
    ByteVector file(bytes, bytes + size);
    WebPFree(bytes);
    return file;
  }

  Webp& chunk(std::string_view type, const ByteVector& content) {
    bytes_ = Png::join(bytes_, wrap(type, content));
    return *this;
  }
  Webp& plays(std::uint32_t count) {
    return chunk("ANIM", Png::join(number(kWhite, 4), number(count, 2)));
  }
  Webp& still(const Pixels& row) {
    bytes_ = Png::join(bytes_, image_chunk(row));
    return *this;
  }
  /// `left` is even.
  Webp& frame(std::uint32_t left, const Pixels& row, std::uint32_t duration_ms,
              std::uint8_t flags = 0) {
    ByteVector content;
    for (const std::size_t field :
         std::array<std::size_t, 5>{left / 2, 0, row.size() - 1, 0, duration_ms}) {
      content = Png::join(content, number(field, 3));
    }
    content.push_back(flags);
    return chunk("ANMF", Png::join(content, image_chunk(row)));
  }
  [[nodiscard]] ByteVector end() const { return wrap("RIFF", bytes_); }

 private:
  static ByteVector number(std::size_t value, unsigned size) {
    ByteVector bytes;
    for (unsigned i = 0; i < size; ++i) bytes.push_back(static_cast<std::uint8_t>(value >> 8 * i));
    return bytes;
  }
  static ByteVector wrap(std::string_view type, ByteVector content) {
    const ByteVector start = Png::join({type.begin(), type.end()}, number(content.size(), 4));
    content.resize(content.size() + content.size() % 2);
    return Png::join(start, content);
  }
  static ByteVector image_chunk(const Pixels& row) {
    const ByteVector file = of(row);
    return {file.begin() + 12, file.end()};
  }

  ByteVector bytes_{'W', 'E', 'B', 'P'};
};

}  // namespace gifwright::test
