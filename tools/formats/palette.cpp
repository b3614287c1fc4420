#include "formats/palette.hpp"

#include <gifwright/probe.hpp>

#include "color/color_set.hpp"
#include "formats/identify.hpp"
#include "formats/text/color_file.hpp"
#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kMostColorListBytes = 1'000'000;

/// ffmpeg knows more kinds of pictures than we can tell by their signatures. What it says of any
/// other file, such as that it is a damaged video, would mislead.
std::unique_ptr<FormatReader> open_unknown(const SharedInput& input, const Reading& reading) try {
  return open_source(input, reading);
} catch (const FileError& error) {
  if (error.cure != Cure::none) throw;
  throw FileError(input->name(), std::string("its format is not known; ") + kPaletteFormats);
}

bool has_picture_signature(Bytes head) {
  const std::string_view text = as_text(head);
  const bool is_bmp = text.starts_with("BM") && text.find('\0') != std::string_view::npos;
  const bool is_tiff = text.starts_with({"II*\0", 4}) || text.starts_with({"MM\0*", 4});
  return is_png(head) || is_gif(head) || is_jpeg(head) || is_webp(head) || is_netpbm(head) ||
         is_video(head) || is_bmp || is_tiff;
}

std::vector<Color> colors_of_picture(FormatReader& reader, const std::string& name) {
  const std::vector<Color> indexed = reader.outline().indexed_colors;
  reader.seek(0);
  ColorSet found;
  bool fits = true;
  for (std::optional<CodedFrame> frame; fits && (frame = reader.next());) {
    Picture decoded = frame->decode ? frame->decode() : Picture{};
    fits = all_pixels(frame->compose(decoded).picture, [&](Pixel pixel) {
      return alpha(pixel) < 128 || found.insert(pixel | kOpaqueBlack).has_value();
    });
  }
  if (!fits || found.size() == 0) {
    throw FileError(name, "as a palette, a picture must have from 1 to 256 colors");
  }
  std::vector<Color> colors = found.colors();
  std::ranges::stable_sort(colors, {},
                           [&](Color color) { return std::ranges::find(indexed, color); });
  return colors;
}

}  // namespace

std::string color_list(const std::vector<Color>& colors) {
  std::string text;
  for (const Color color : colors) text += "," + hex(color);
  return text.substr(1);
}

std::vector<Color> read_palette(const std::string& path, const Reading& reading) {
  const auto input = std::make_shared<InputFile>(path, InputFile::Reading::often);
  const std::string& name = input->name();
  const std::uint64_t size_bytes = input->size().value_or(0);
  if (has_picture_signature(input->head()) && !is_named_color_table(name, size_bytes))
    return colors_of_picture(*open_source(input, reading), name);
  std::optional<ColorList> list;
  if (size_bytes <= kMostColorListBytes || !may_be_video(*input))
    list = parse_color_file(read_small_file(*input, kMostColorListBytes, "a list of colors"), name);
  if (!list) return colors_of_picture(*open_unknown(input, reading), name);
  const std::string prefix = name + ": ";
  for (const std::string& warning : list->warnings) reading.notices.warn(prefix + warning);
  return list->colors;
}

}  // namespace gifwright::tools
