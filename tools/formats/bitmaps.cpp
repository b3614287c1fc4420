#include "formats/bitmaps.hpp"

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "base/pixels.hpp"
#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

using ByteVector = std::vector<std::uint8_t>;

namespace {

/// Fields of `width` bytes each, with the low byte first.
void append_fields(ByteVector& bytes, unsigned width, std::initializer_list<std::uint32_t> fields) {
  for (const std::uint32_t field : fields) {
    for (unsigned i = 0; i < width; ++i) bytes.push_back(static_cast<std::uint8_t>(field >> 8 * i));
  }
}

void append_blue_first(ByteVector& bytes, Pixel pixel, bool has_alpha) {
  for (const unsigned index : {2U, 1U, 0U}) bytes.push_back(channel(pixel, index));
  if (has_alpha) bytes.push_back(alpha(pixel));
}

FileError too_large_for_format(const OutputFile& output, const ImageView& picture) {
  return {output.name(), "this format cannot hold " + dimensions(picture.width, picture.height) +
                             " pixels; write a PNG"};
}

/// A packet is one pixel to repeat, or pixels as they are. None may go on into the next row.
void append_tga_packets(ByteVector& bytes, const ImageView& picture, std::uint32_t y,
                        bool has_alpha) {
  constexpr std::uint32_t kMaxPacket = 128;
  const auto repeats = [&](std::uint32_t x) {
    return x + 1 < picture.width && pixel_at(picture, x, y) == pixel_at(picture, x + 1, y);
  };
  for (std::uint32_t x = 0, count = 0; x < picture.width; x += count) {
    const bool is_run = repeats(x);
    for (count = 1; count < kMaxPacket && x + count < picture.width; ++count) {
      if (is_run ? !repeats(x + count - 1) : repeats(x + count)) break;
    }
    bytes.push_back(static_cast<std::uint8_t>((is_run ? kMaxPacket : 0) + count - 1));
    for (std::uint32_t i = 0; i < (is_run ? 1 : count); ++i) {
      append_blue_first(bytes, pixel_at(picture, x + i, y), has_alpha);
    }
  }
}

}  // namespace

void write_bmp(OutputFile& output, const ImageView& picture) {
  // Readers heed alpha only with the masks of the longer header, that of version 4.
  const bool has_alpha = !is_opaque(picture);
  const std::uint32_t info_bytes = has_alpha ? 108 : 40;
  const std::uint32_t header_bytes = 14 + info_bytes;
  const std::uint32_t pixel_bytes = has_alpha ? 4 : 3;
  const std::uint64_t row_bytes = (std::uint64_t{picture.width} * pixel_bytes + 3) / 4 * 4;
  const std::uint64_t file_bytes = header_bytes + row_bytes * picture.height;
  if (file_bytes > INT32_MAX) throw too_large_for_format(output, picture);

  ByteVector bytes{'B', 'M'};
  append_fields(bytes, 4, {static_cast<std::uint32_t>(file_bytes), 0, header_bytes});
  append_fields(bytes, 4, {info_bytes, picture.width, picture.height});
  append_fields(bytes, 2, {1, 8 * pixel_bytes});
  constexpr std::uint32_t kHasMasks = 3;
  if (has_alpha) {
    append_fields(bytes, 4, {kHasMasks, 0, 0, 0, 0, 0, 0xFF0000, 0xFF00, 0xFF, 0xFF000000});
  }
  bytes.resize(header_bytes);
  output.write(bytes);

  for (std::uint32_t y = picture.height; y-- > 0;) {
    bytes.clear();
    for (std::uint32_t x = 0; x < picture.width; ++x) {
      append_blue_first(bytes, pixel_at(picture, x, y), has_alpha);
    }
    bytes.resize(row_bytes);
    output.write(bytes);
  }
}

void write_tga(OutputFile& output, const ImageView& picture) {
  if (picture.width > UINT16_MAX || picture.height > UINT16_MAX) {
    throw too_large_for_format(output, picture);
  }
  const bool has_alpha = !is_opaque(picture);
  const std::uint32_t alpha_bits = has_alpha ? 8 : 0;
  constexpr std::uint8_t kTrueColorInPackets = 10;
  // The zeros: no name, no color map, and the origin.
  ByteVector bytes{0, 0, kTrueColorInPackets, 0, 0, 0, 0, 0, 0, 0, 0, 0};
  append_fields(bytes, 2, {picture.width, picture.height});
  append_fields(bytes, 1, {24 + alpha_bits, alpha_bits});
  output.write(bytes);

  for (std::uint32_t y = picture.height; y-- > 0;) {
    bytes.clear();
    append_tga_packets(bytes, picture, y, has_alpha);
    output.write(bytes);
  }
}

}  // namespace gifwright::tools
