#pragma once

#include <gifwright/blocks.hpp>

#include <vector>

#include "support/peers.hpp"

namespace gifwright::bench {

/// giflib as a viewer would use it: each frame goes line by line into one buffer.
template <class Take>
bool read_lines_with_giflib(Bytes gif, Take&& take) {
  const test::GiflibFile file = test::open_with_giflib(gif);
  std::vector<std::uint8_t> pixels;
  for (GifRecordType type{}; file && DGifGetRecordType(file.get(), &type) == GIF_OK;) {
    if (type == TERMINATE_RECORD_TYPE) return true;
    if (type == EXTENSION_RECORD_TYPE) {
      int label = 0;
      GifByteType* block = nullptr;
      if (DGifGetExtension(file.get(), &label, &block) != GIF_OK) return false;
      while (block) {
        if (DGifGetExtensionNext(file.get(), &block) != GIF_OK) return false;
      }
      continue;
    }
    if (DGifGetImageDesc(file.get()) != GIF_OK) return false;
    const GifImageDesc& image = file->Image;
    const auto width = static_cast<std::size_t>(image.Width);
    const auto height = static_cast<std::uint32_t>(image.Height);
    pixels.resize(std::max(pixels.size(), width * height));
    for (std::uint32_t n = 0; n < height; ++n) {
      const std::uint32_t y = image.Interlace ? interlaced_row(n, height) : n;
      if (DGifGetLine(file.get(), pixels.data() + y * width, image.Width) != GIF_OK) return false;
    }
    take(Bytes(pixels).first(width * height));
  }
  return false;
}

}  // namespace gifwright::bench
