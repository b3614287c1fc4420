#include "sources/palette.hpp"

#include <gifwright/decoder.hpp>

#include "files/formats.hpp"
#include "png/color_index.hpp"
#include "png/decode.hpp"

namespace gifwright::tools {

std::vector<Color> read_palette(const std::string& path, bool ignore_profile, Context& context) {
  const Limits& limits = context.limits;
  const InputFile input(path, InputFile::Reading::once);
  ColorIndex found;
  const auto collect = [&](const Bitmap& picture) {
    for (const Rgba pixel : picture.pixels) {
      if (alpha(pixel) >= 128) found.add(pixel | opaque({}));
    }
    return !found.overflowed();
  };
  if (is_gif(input.head())) {
    Decoder decoder({.limits = limits, .seekable = false});
    pump(input, decoder,
         [&] { return collect(Bitmap(part_of(decoder.canvas(), decoder.frame().changed))); });
  } else {
    expect_png(input);
    const auto warn = std::bind_front(&Console::warn, &context.console);
    PngSplitter splitter(input.name(), std::bind_front(&InputFile::read, &input), limits, warn);
    splitter.begin();
    const auto to_srgb =
        ignore_profile ? nullptr : ToSrgb::make(splitter.header().color, input.name(), warn);
    while (const std::optional piece = splitter.next()) {
      collect(decode_png(*piece, to_srgb.get(), input.name()));
    }
  }
  if (found.overflowed() || found.colors().empty()) {
    throw FileError(input.name(), "a picture for --palette must have from 1 to 256 colors");
  }
  std::vector<Color> colors;
  for (const Rgba pixel : found.colors()) {
    colors.push_back({channel(pixel, 0), channel(pixel, 1), channel(pixel, 2)});
  }
  return colors;
}

}  // namespace gifwright::tools
