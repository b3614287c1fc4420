// Other codecs, for a second opinion in tests and as the yardstick of the benchmark.
#pragma once

#include <gif_lib.h>
#include <gifwright/io.hpp>

#include <cstring>
#include <memory>

namespace gifwright::test {

using GiflibFile = std::unique_ptr<GifFileType, void (*)(GifFileType*)>;

/// Reads from the front of `gif`, which must outlive it. Null if giflib refuses the header.
inline GiflibFile open_with_giflib(Bytes& gif) {
  const auto read = [](GifFileType* file, GifByteType* to, int size) {
    Bytes& rest = *static_cast<Bytes*>(file->UserData);
    const std::size_t count = std::min(rest.size(), static_cast<std::size_t>(size));
    std::memcpy(to, rest.data(), count);
    rest = rest.subspan(count);
    return static_cast<int>(count);
  };
  int error = 0;
  return {DGifOpen(&gif, read, &error), [](GifFileType* open) { DGifCloseFile(open, nullptr); }};
}

/// All frames as indices, from the top down. Null if giflib refuses the file.
inline GiflibFile slurp(Bytes gif) {
  GiflibFile file = open_with_giflib(gif);
  if (file && DGifSlurp(file.get()) != GIF_OK) file.reset();
  return file;
}

inline Bytes indices_of(const SavedImage& image) {
  return {image.RasterBits,
          static_cast<std::size_t>(image.ImageDesc.Width) * image.ImageDesc.Height};
}

/// Compresses the frames of `source` again, without interlace and extensions, and appends them.
inline void write_with_giflib(const GifFileType& source, std::vector<std::uint8_t>& out) {
  const auto write = [](GifFileType* file, const GifByteType* from, int size) {
    auto& bytes = *static_cast<std::vector<std::uint8_t>*>(file->UserData);
    bytes.insert(bytes.end(), from, from + size);
    return size;
  };
  int error = 0;
  GifFileType* file = EGifOpen(&out, write, &error);
  EGifPutScreenDesc(file, source.SWidth, source.SHeight, 8, 0, source.SColorMap);
  for (const SavedImage& image : std::span(source.SavedImages, source.ImageCount)) {
    const GifImageDesc& place = image.ImageDesc;
    GifFreeMapObject(file->Image.ColorMap);  // giflib forgets it if the next image has none.
    file->Image.ColorMap = nullptr;
    EGifPutImageDesc(file, place.Left, place.Top, place.Width, place.Height, false, place.ColorMap);
    EGifPutLine(file, image.RasterBits, place.Width * place.Height);
  }
  EGifCloseFile(file, &error);
}

}  // namespace gifwright::test
