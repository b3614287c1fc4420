#include "formats/bitmaps.hpp"

// It is compiled here, since no cross build has it as a library.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

#include <climits>
#include <cstring>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// stb_image_write counts bytes in an int, and checks neither that nor the 16-bit sides of a TGA.
bool fits_bitmap(const ImageView& picture, Format format, unsigned channels) {
  constexpr std::uint64_t kLongestHeaderBytes = 122;
  const std::uint64_t row_bytes = (std::uint64_t{picture.width} * channels + 3) / 4 * 4;
  return row_bytes * picture.height <= INT_MAX - kLongestHeaderBytes &&
         (format == Format::bmp || std::max(picture.width, picture.height) <= UINT16_MAX);
}

ByteVector without_alpha(const ImageView& picture) {
  ByteVector samples(3 * rect_of(picture).area());
  for (std::size_t i = 0; i < samples.size() / 3; ++i)
    std::memcpy(&samples[3 * i], picture.pixels + sizeof(Pixel) * i, 3);
  return samples;
}

}  // namespace

void write_bitmap(OutputFile& output, const ImageView& picture, Format format) {
  const bool has_alpha = !is_opaque(picture);
  const int channels = has_alpha ? 4 : 3;
  if (!fits_bitmap(picture, format, channels)) {
    throw EncodingError(output.name(), "this format cannot hold " +
                                           dimensions(picture.width, picture.height) +
                                           " pixels; write a PNG");
  }
  const ByteVector opaque = has_alpha ? ByteVector() : without_alpha(picture);
  // An exception may pass through stb_image_write: it is compiled as C++, and owns nothing in these
  // formats.
  const auto take = [](void* file, void* bytes, int size) {
    static_cast<OutputFile*>(file)->write(
        {static_cast<const std::uint8_t*>(bytes), static_cast<std::size_t>(size)});
  };
  const auto write = format == Format::bmp ? stbi_write_bmp_to_func : stbi_write_tga_to_func;
  if (write(take, &output, static_cast<int>(picture.width), static_cast<int>(picture.height),
            channels, has_alpha ? picture.pixels : opaque.data()) == 0) {
    throw EncodingError(output.name(), "stb_image_write could not encode the picture");
  }
}

}  // namespace gifwright::tools
