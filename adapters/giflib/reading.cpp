// The DGif functions that read a file record by record.

#include <fcntl.h>

#include <utility>

#include "format/parser.hpp"
#include "giflib/handle.hpp"
#include "giflib/structures.hpp"
#include "giflib/versions.hpp"

namespace gifwright::giflib {
namespace {

GifFileType* open_input(const Channel<InputFunc>& channel, void* user, int* error) {
  GifFileType* file = make_handle<Reading>(channel, user, error);
  if (!file) return nullptr;
  const int result = call<Reading>(file, [&](Reading& reading) {
    std::array<std::uint8_t, kSignature89a.size()> signature{};
    reading.stream.read(signature);
    if (!to_text(signature).starts_with("GIF")) throw Error{D_GIF_ERR_NOT_GIF_FILE};
    reading.is_gif89 = to_text(signature) == kSignature89a;
    if (DGifGetScreenDesc(file) != GIF_OK) throw Error{D_GIF_ERR_NO_SCRN_DSCR};
  });
  if (result == GIF_OK) return file;
  report(error, file->Error);
  free_handle<Reading>(file);
  return nullptr;
}

/// Puts the color table that a descriptor announces, or null, in the place of `map`.
void read_map(InputStream& stream, std::size_t colors, ColorMapObject*& map) {
  GifFreeMapObject(std::exchange(map, nullptr));
  if (colors == 0) return;
  OwnedMap fresh(allocated(GifMakeMapObject(static_cast<int>(colors), nullptr)));
  stream.read({reinterpret_cast<std::uint8_t*>(fresh->Colors), colors * sizeof(Color)});
  map = fresh.release();
}

/// Null for the terminator.
GifByteType* read_sub_block(Reading& reading) {
  const std::uint8_t size = reading.stream.read_byte();
  if (size == 0) return nullptr;
  reading.sub_block[0] = size;
  reading.stream.read(std::span(reading.sub_block).subspan(1, size));
  return reading.sub_block.data();
}

void skip_image_data(Reading& reading) {
  while (read_sub_block(reading)) {
  }
  reading.pixels_left = 0;
}

void read_pixels(Reading& reading, GifPixelType* pixels, int count) {
  if (count < 0 || (reading.pixels_left -= count) < 0) throw Error{D_GIF_ERR_DATA_TOO_BIG};
  reading.pixels.read(reading.stream, {pixels, static_cast<std::size_t>(count)});
  if (reading.pixels_left == 0) skip_image_data(reading);
}

}  // namespace
}  // namespace gifwright::giflib

using namespace gifwright;
using namespace gifwright::giflib;

GifFileType* DGifOpenFileName(const char* name, int* error) {
  return DGifOpenFileHandle(open(name, O_RDONLY), error);
}

GifFileType* DGifOpenFileHandle(int descriptor, int* error) {
  return open_input({.descriptor = descriptor}, nullptr, error);
}

GifFileType* DGifOpen(void* user, InputFunc function, int* error) {
  return open_input({.function = function}, user, error);
}

int DGifCloseFile(GifFileType* file, int* error) {
  if (!file || !file->Private) return GIF_ERROR;
  GifFreeSavedImages(file);
  GifFreeExtensions(&file->ExtensionBlockCount, &file->ExtensionBlocks);
  const int code = free_handle<Reading>(file);
  report(error, code);
  return code == 0 ? GIF_OK : GIF_ERROR;
}

const char* DGifGetGifVersion(GifFileType* file) {
  const auto is_gif89 = [](const auto& state) { return state.is_gif89; };
  return std::visit(is_gif89, *static_cast<Private*>(file->Private)) ? GIF89_STAMP : GIF87_STAMP;
}

int DGifGetScreenDesc(GifFileType* file) {
  return call<Reading>(file, [&](Reading& reading) {
    std::array<std::uint8_t, kScreenDescriptorSize> fields{};
    reading.stream.read(fields);
    const auto [screen, colors] = parse_screen_descriptor(fields);
    file->SWidth = static_cast<int>(screen.width);
    file->SHeight = static_cast<int>(screen.height);
    file->SColorResolution = screen.color_resolution_bits;
    file->SBackGroundColor = screen.background_index;
    file->AspectByte = screen.aspect_ratio;
    read_map(reading.stream, colors, file->SColorMap);
    if (file->SColorMap) file->SColorMap->SortFlag = screen.sorted;
  });
}

int DGifGetRecordType(GifFileType* file, GifRecordType* type) {
  return call<Reading>(file, [&](Reading& reading) {
    switch (reading.stream.read_byte()) {
      case kImageSeparator: *type = IMAGE_DESC_RECORD_TYPE; break;
      case kExtensionIntroducer: *type = EXTENSION_RECORD_TYPE; break;
      case kTrailer: *type = TERMINATE_RECORD_TYPE; break;
      default: *type = UNDEFINED_RECORD_TYPE; throw Error{D_GIF_ERR_WRONG_RECORD};
    }
  });
}

int DGifGetImageHeader(GifFileType* file) {
  return call<Reading>(file, [&](Reading& reading) {
    std::array<std::uint8_t, kImageDescriptorSize> fields{};
    reading.stream.read(fields);
    const auto [image, colors] = parse_image_descriptor(fields);
    file->Image.Left = static_cast<int>(image.rect.left);
    file->Image.Top = static_cast<int>(image.rect.top);
    file->Image.Width = static_cast<int>(image.rect.width);
    file->Image.Height = static_cast<int>(image.rect.height);
    file->Image.Interlace = image.interlaced;
    reading.pixels_left = 0;
    read_map(reading.stream, colors, file->Image.ColorMap);
    unsigned min_code_size = 0;
    try {
      min_code_size = reading.stream.read_byte();
    } catch (const Error&) {
      throw Error{kReportsMissingCodeSize ? D_GIF_ERR_READ_FAILED : file->Error};
    }
    if (min_code_size > 8) throw Error{D_GIF_ERR_READ_FAILED};
    reading.pixels.start(min_code_size);
    reading.pixels_left = static_cast<std::int64_t>(image.rect.area());
  });
}

int DGifGetImageDesc(GifFileType* file) {
  return call<Reading>(file, [&](Reading& /*reading*/) {
    pass_on(file, DGifGetImageHeader(file));
    const SavedImage described{file->Image, nullptr, 0, nullptr};
    allocated(GifMakeSavedImage(file, &described));
  });
}

int DGifGetLine(GifFileType* file, GifPixelType* line, int length) {
  return call<Reading>(file, [&](Reading& reading) {
    read_pixels(reading, line, length == 0 ? file->Image.Width : length);
  });
}

/// gif_lib.h takes the pixel by value, so this can only step over one.
int DGifGetPixel(GifFileType* file, GifPixelType pixel) { return DGifGetLine(file, &pixel, 1); }

int DGifGetExtension(GifFileType* file, int* label, GifByteType** sub_block) {
  return call<Reading>(file, [&](Reading& reading) {
    *label = reading.stream.read_byte();
    *sub_block = read_sub_block(reading);
  });
}

int DGifGetExtensionNext(GifFileType* file, GifByteType** sub_block) {
  return call<Reading>(file, [&](Reading& reading) { *sub_block = read_sub_block(reading); });
}

int DGifGetCode(GifFileType* file, int* min_code_size, GifByteType** sub_block) {
  return call<Reading>(file, [&](Reading& reading) {
    *min_code_size = static_cast<int>(reading.pixels.min_code_size());
    pass_on(file, DGifGetCodeNext(file, sub_block));
  });
}

int DGifGetCodeNext(GifFileType* file, GifByteType** sub_block) {
  return call<Reading>(file, [&](Reading& reading) {
    *sub_block = read_sub_block(reading);
    if (!*sub_block) reading.pixels_left = 0;
  });
}

int DGifGetLZCodes(GifFileType* file, int* code) {
  return call<Reading>(file, [&](Reading& reading) {
    const std::optional<lzw::Code> next = reading.pixels.read_code(reading.stream);
    if (!next) skip_image_data(reading);
    *code = next ? int{*next} : -1;
  });
}
