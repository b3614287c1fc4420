#include "formats/palette.hpp"

#include "color/color_set.hpp"

namespace gifwright::tools {

std::vector<Color> read_palette(const std::string& path, const Reading& reading) {
  const auto input = std::make_shared<InputFile>(path, InputFile::Reading::often);
  const std::unique_ptr reader = open_source(input, reading);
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
  return found.colors();
}

}  // namespace gifwright::tools
