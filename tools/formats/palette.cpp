#include "formats/palette.hpp"

#include <gifwright/probe.hpp>

#include "color/color_set.hpp"
#include "formats/identify.hpp"
#include "formats/text/color_list.hpp"
#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kMostColorListBytes = 1'000'000;

std::vector<Color> colors_of_picture(const SharedInput& input, const Reading& reading) {
  const std::unique_ptr reader = open_source(input, reading);
  const std::vector<Color> indexed = reader->outline().indexed_colors;
  reader->seek(0);
  ColorSet found;
  bool fits = true;
  for (std::optional<CodedFrame> frame; fits && (frame = reader->next());) {
    Picture decoded = frame->decode ? frame->decode() : Picture{};
    fits = all_pixels(frame->compose(decoded).picture, [&](Pixel pixel) {
      return alpha(pixel) < 128 || found.insert(pixel | kOpaqueBlack).has_value();
    });
  }
  if (!fits || found.size() == 0) {
    throw FileError(input->name(), "as a palette, a picture must have from 1 to 256 colors");
  }
  std::vector<Color> colors = found.colors();
  std::ranges::stable_sort(colors, {},
                           [&](Color color) { return std::ranges::find(indexed, color); });
  return colors;
}

}  // namespace

std::string color_list(const std::vector<Color>& colors) {
  std::string text;
  for (const auto [red, green, blue] : colors)
    text += "," + hex(unsigned{red} << 16 | green << 8 | blue, 6);
  return text.substr(1);
}

std::vector<Color> read_palette(const std::string& path, const Reading& reading) {
  const auto input = std::make_shared<InputFile>(path, InputFile::Reading::often);
  const Bytes head = input->head();
  if (is_png(head) || is_gif(head) || is_jpeg(head) || is_webp(head) || is_netpbm(head) ||
      is_video(head)) {
    return colors_of_picture(input, reading);
  }
  const std::string text =
      to_plain_text(read_small_file(*input, kMostColorListBytes, "a list of colors"));
  // ffmpeg knows more kinds of pictures, such as BMP.
  if (text.find('\0') != std::string::npos) return colors_of_picture(input, reading);
  return parse_color_list(text, input->name());
}

}  // namespace gifwright::tools
