#include "formats/still.hpp"

#include <stb_image_write.h>

#include <climits>

#include "formats/png/still.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Above 90, stb_image_write keeps color at full resolution, which drawings need.
constexpr int kJpegQuality = 92;
constexpr std::uint32_t kMaxShortSide = 65535;

/// stb_image_write is C, so a failure is kept until it has returned.
struct StbOutput {
  static void write(void* context, void* bytes, int size) {
    auto& self = *static_cast<StbOutput*>(context);
    try {
      if (!self.thrown) {
        self.file.write({static_cast<std::uint8_t*>(bytes), static_cast<std::size_t>(size)});
      }
    } catch (...) {
      self.thrown = std::current_exception();
    }
  }

  OutputFile& file;
  std::exception_ptr thrown;
};

void write_with_stb(OutputFile& output, const ImageView& picture, Format format, int quality) {
  // It counts bytes in an int, and checks neither that nor the 16-bit sizes of TGA and JPEG.
  constexpr std::size_t kHeaderRoom = 1 << 20;
  const std::span pixels(row_of(picture, 0).data(), rect_of(picture).area());
  if (pixels.size() > (INT_MAX - kHeaderRoom) / sizeof(Pixel) ||
      (format != Format::bmp && std::max(picture.width, picture.height) > kMaxShortSide)) {
    throw FileError(output.name(), "this format cannot hold " +
                                       dimensions(picture.width, picture.height) +
                                       " pixels; write a PNG");
  }
  const bool has_alpha = !is_opaque(picture);
  ByteVector rgb;
  for (std::size_t i = 0; !has_alpha && i < pixels.size(); ++i) {
    for (unsigned c = 0; c < 3; ++c) rgb.push_back(channel(pixels[i], c));
  }
  const void* samples = has_alpha ? picture.pixels : rgb.data();
  const int channels = has_alpha ? 4 : 3;
  const auto width = static_cast<int>(picture.width);
  const auto height = static_cast<int>(picture.height);

  StbOutput stb{output, nullptr};
  const auto lossless = format == Format::bmp ? stbi_write_bmp_to_func : stbi_write_tga_to_func;
  const int done = format == Format::jpg
                       ? stbi_write_jpg_to_func(StbOutput::write, &stb, width, height, channels,
                                                samples, quality)
                       : lossless(StbOutput::write, &stb, width, height, channels, samples);
  if (stb.thrown) std::rethrow_exception(stb.thrown);
  if (done == 0) throw FileError(output.name(), "the picture could not be encoded");
}

}  // namespace

std::string ending_for(Format format) {
  return "." + std::string(split(kFormatNames, '|')[static_cast<std::size_t>(format)]);
}

std::optional<Format> format_with_ending(const std::string& ending) {
  if (ending == ".jpeg") return Format::jpg;
  if (ending == ".apng") return Format::png;
  const std::vector names = split(kFormatNames, '|');
  const auto found =
      std::ranges::find(names, std::string_view(ending).substr(ending.empty() ? 0 : 1));
  return found == names.end() ? std::nullopt
                              : std::optional(static_cast<Format>(found - names.begin()));
}

bool is_other_format(const std::string& ending) {
  constexpr std::string_view kOthers =
      ".webp .mp4 .webm .avif .heic .jxl .tif .tiff .svg .pdf .ico .ppm .pam .mov .m4v .mkv .avi "
      ".mpg .mpeg .ogv .wmv .flv";
  return !format_with_ending(ending) && std::ranges::count(split(kOthers, ' '), ending) > 0;
}

void write_still(OutputFile& output, const ImageView& picture, Format format,
                 const StillOptions& options, unsigned threads) {
  switch (format) {
    case Format::png: return write_png(output, picture, options.png, threads);
    case Format::rgba: return output.write({picture.pixels, picture.stride_bytes * picture.height});
    default:
      return write_with_stb(output, picture, format,
                            static_cast<int>(options.quality.value_or(kJpegQuality)));
  }
}

}  // namespace gifwright::tools
