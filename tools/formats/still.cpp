#include "formats/still.hpp"

#include <algorithm>

#include "formats/bitmaps.hpp"
#include "formats/jpeg/encode.hpp"
#include "formats/png/still.hpp"
#include "formats/webp/writer.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr int kJpegQuality = 92;

}  // namespace

std::string ending_for(Format format) {
  return "." + std::string(split(kFormatNames, '|')[static_cast<std::size_t>(format)]);
}

std::optional<Format> format_with_ending(const std::string& ending) {
  if (ending == ".jpeg" || ending == ".jpe" || ending == ".jfif") return Format::jpg;
  if (ending == ".apng") return Format::png;
  const std::vector names = split(kFormatNames, '|');
  const auto found =
      std::ranges::find(names, std::string_view(ending).substr(ending.empty() ? 0 : 1));
  return found == names.end() ? std::nullopt
                              : std::optional(static_cast<Format>(found - names.begin()));
}

bool is_other_format(const std::string& ending) {
  constexpr std::string_view kOthers =
      // Pictures
      ".avif .heic .heif .jxl .jp2 .tif .tiff .svg .eps .ico .cur .icns .pbm .pgm .ppm .pnm .pam "
      ".psd .xcf .qoi .exr .hdr .dds .pcx .mng "
      // Video and sound
      ".mov .m4v .mkv .avi .mpg .mpeg .ogv .wmv .flv .3gp .mts .m2ts .y4m .h264 .ogg .mp3 .wav "
      // Palettes and color profiles
      ".gpl .pal .act .aco .ase .hex .icc .icm "
      // Subtitles and fonts
      ".srt .vtt .ass .ssa .sub .sbv .ttf .otf .ttc .woff .woff2 "
      // Documents and archives
      ".txt .csv .json .xml .htm .html .css .pdf .docx .pptx .zip .tar .gz .7z";
  return !format_with_ending(ending) && std::ranges::count(split(kOthers, ' '), ending) > 0;
}

void write_still(OutputFile& output, const ImageView& picture, Format format,
                 const StillOptions& options, ThreadPool& pool) {
  switch (format) {
    case Format::png: return write_png(output, picture, options.png, pool);
    case Format::webp: return write_webp_still(output, picture, options);
    case Format::rgba: return output.write({picture.pixels, picture.stride_bytes * picture.height});
    case Format::bmp:
    case Format::tga: return write_bitmap(output, picture, format);
    default:
      return write_jpeg(output, picture, static_cast<int>(options.quality.value_or(kJpegQuality)),
                        options.png.profile);
  }
}

}  // namespace gifwright::tools
