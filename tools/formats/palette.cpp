#include "formats/palette.hpp"

#include <gifwright/decoder.hpp>

#include "color/color_set.hpp"
#include "formats/identify.hpp"
#include "formats/png/decode.hpp"

namespace gifwright::tools {

std::vector<Color> read_palette(const std::string& path, bool ignore_profile, Context& context) {
  const Limits& limits = context.limits;
  const InputFile input(path, InputFile::Reading::once);
  ColorSet found;
  bool fits = true;
  const auto collect = [&](const Picture& picture) {
    for (const Pixel pixel : picture.pixels()) {
      if (alpha(pixel) >= 128) fits &= found.insert(pixel | kOpaqueBlack).has_value();
    }
    return fits;
  };
  if (is_gif(input.head())) {
    Decoder decoder({.limits = limits, .seekable = false});
    pump(input, decoder,
         [&] { return collect(picture_of(part_of(decoder.canvas(), decoder.frame().changed))); });
  } else {
    expect_png(input);
    const auto warn = std::bind_front(&Console::warn, &context.console);
    PngSplitter splitter(input.name(), std::bind_front(&InputFile::read, &input), limits, warn);
    splitter.begin();
    const auto to_srgb =
        ignore_profile ? nullptr : png_to_srgb(splitter.header().color, input.name(), warn);
    while (const std::optional piece = splitter.next()) {
      collect(decode_png(*piece, to_srgb.get(), input.name()));
    }
  }
  if (!fits || found.size() == 0) {
    throw FileError(input.name(), "a picture for --palette must have from 1 to 256 colors");
  }
  return found.colors();
}

}  // namespace gifwright::tools
