// The EGif functions that write a file record by record.

#include <fcntl.h>

#include <utility>

#include "giflib/handle.hpp"
#include "giflib/structures.hpp"

namespace gifwright::giflib {
namespace {

/// Null for null. Like giflib, it blames memory for a count that is no power of two.
OwnedMap checked_copy(const ColorMapObject* map) {
  if (!map) return nullptr;
  OwnedMap copy(allocated(GifMakeMapObject(map->ColorCount, map->Colors)));
  if (colors_of(map).size() > kMaxColors) throw Error{E_GIF_ERR_DATA_TOO_BIG};
  return copy;
}

std::uint32_t to_field(int value) {
  if (value > static_cast<int>(kMaxSide)) throw Error{E_GIF_ERR_DATA_TOO_BIG};
  return static_cast<std::uint16_t>(value);
}

int put_bytes(GifFileType* file, Bytes bytes) {
  return call<Writing>(file, [&](Writing& writing) { writing.put(bytes); });
}

int put_byte(GifFileType* file, int value) {
  return put_bytes(file, std::array{static_cast<std::uint8_t>(value)});
}

bool needs_gif89(std::span<const ExtensionBlock> blocks) {
  return std::ranges::any_of(blocks, [](const ExtensionBlock& block) {
    return block.Function == kCommentLabel || block.Function == kControlLabel ||
           block.Function == kPlainTextLabel || block.Function == kApplicationLabel;
  });
}

}  // namespace
}  // namespace gifwright::giflib

using namespace gifwright;
using namespace gifwright::giflib;

GifFileType* EGifOpenFileName(const char* name, const bool must_be_new, int* error) {
  const int flags = O_WRONLY | O_CREAT | (must_be_new ? O_EXCL : O_TRUNC);
  return EGifOpenFileHandle(open(name, flags, S_IRUSR | S_IWUSR), error);
}

GifFileType* EGifOpenFileHandle(const int descriptor, int* error) {
  return make_handle<Writing>(Channel<OutputFunc>{.descriptor = descriptor}, nullptr, error);
}

GifFileType* EGifOpen(void* user, OutputFunc function, int* error) {
  return make_handle<Writing>(Channel<OutputFunc>{.function = function}, user, error);
}

/// The saved images and extensions stay the caller's, who often shares them with a file read.
int EGifCloseFile(GifFileType* file, int* error) {
  if (!file || !file->Private) return GIF_ERROR;
  const int write_code = put_byte(file, kTrailer) == GIF_OK ? 0 : file->Error;
  if (write_code == E_GIF_ERR_NOT_WRITEABLE) {
    DGifCloseFile(file, nullptr);
    report(error, write_code);
    return GIF_ERROR;
  }
  const int close_code = free_handle<Writing>(file);
  report(error, close_code != 0 ? close_code : write_code);
  return write_code == 0 && close_code == 0 ? GIF_OK : GIF_ERROR;
}

void EGifSetGifVersion(GifFileType* file, const bool is_gif89) {
  std::visit([&](auto& state) { state.is_gif89 = is_gif89; },
             *static_cast<Private*>(file->Private));
}

const char* EGifGetGifVersion(GifFileType* file) {
  const auto image_needs = [](const SavedImage& image) {
    return needs_gif89(extensions_of(image));
  };
  if (needs_gif89(extensions_of(*file)) || std::ranges::any_of(images_of(*file), image_needs)) {
    EGifSetGifVersion(file, true);
  }
  return DGifGetGifVersion(file);
}

int EGifPutScreenDesc(GifFileType* file, const int width, const int height,
                      const int color_resolution, const int background, const ColorMapObject* map) {
  return call<Writing>(file, [&](Writing& writing) {
    if (writing.has_screen) throw Error{E_GIF_ERR_HAS_SCRN_DSCR};
    // A map that the caller has put here stays the caller's, who may share it with a file read.
    file->SColorMap = nullptr;
    OwnedMap copy = checked_copy(map);
    ByteVector bytes;
    emit_screen(
        {.version = EGifGetGifVersion(file) == kSignature89a ? Version::gif89a : Version::gif87a,
         .width = to_field(width),
         .height = to_field(height),
         .global_table = colors_of(map),
         .background_index = static_cast<std::uint8_t>(background),
         .color_resolution_bits = static_cast<std::uint8_t>((color_resolution - 1U) % 8 + 1),
         .aspect_ratio = file->AspectByte,
         .sorted = map && map->SortFlag},
        bytes);
    constexpr std::size_t kFlagsOffset = 10;
    if (!map) bytes[kFlagsOffset] |= 7;  // giflib gives a missing table the largest size.
    file->SWidth = width;
    file->SHeight = height;
    file->SColorResolution = color_resolution;
    file->SBackGroundColor = background;
    file->SColorMap = copy.release();
    writing.stream.write(bytes);
    writing.has_screen = true;
  });
}

int EGifPutImageDesc(GifFileType* file, const int left, const int top, const int width,
                     const int height, const bool interlaced, const ColorMapObject* map) {
  return call<Writing>(file, [&](Writing& writing) {
    const Rect rect{to_field(left), to_field(top), to_field(width), to_field(height)};
    ColorMapObject* local = file->Image.ColorMap;
    if (map != local) GifFreeMapObject(std::exchange(local, checked_copy(map).release()));
    file->Image = {left, top, width, height, interlaced, local};
    const std::size_t colors = colors_of(local ? local : file->SColorMap).size();
    if (colors == 0) throw Error{E_GIF_ERR_NO_COLOR_MAP};
    if (colors > kMaxColors) throw Error{E_GIF_ERR_DATA_TOO_BIG};

    const unsigned min_code_size = lzw::min_code_size_for(colors);
    ByteVector bytes;
    emit_image_head({.rect = rect,
                     .local_table = colors_of(local),
                     .interlaced = interlaced,
                     .min_code_size = static_cast<std::uint8_t>(min_code_size)},
                    bytes);
    writing.put(bytes);
    writing.pixels.start(min_code_size, rect.area());
    writing.pixels_left = static_cast<std::int64_t>(rect.area());
  });
}

int EGifPutLine(GifFileType* file, GifPixelType* line, int length) {
  return call<Writing>(file, [&](Writing& writing) {
    const int count = length == 0 ? file->Image.Width : length;
    if (count < 0 || count > writing.pixels_left) throw Error{E_GIF_ERR_DATA_TOO_BIG};
    if (count == 0) return;
    writing.pixels_left -= count;
    writing.pixels.write(writing.stream, {line, static_cast<std::size_t>(count)},
                         writing.pixels_left == 0);
  });
}

int EGifPutPixel(GifFileType* file, GifPixelType pixel) { return EGifPutLine(file, &pixel, 1); }

/// The code size has been written already, as the color map asks for it.
int EGifPutCode(GifFileType* file, int /*min_code_size*/, const GifByteType* sub_block) {
  return EGifPutCodeNext(file, sub_block);
}

int EGifPutCodeNext(GifFileType* file, const GifByteType* sub_block) {
  return call<Writing>(file, [&](Writing& writing) {
    constexpr std::array<std::uint8_t, 1> kTerminator{};
    writing.pixels.abandon();
    writing.pixels_left = 0;
    writing.stream.write(sub_block ? Bytes(sub_block, 1U + sub_block[0]) : kTerminator);
    if (!sub_block) writing.stream.flush();
  });
}

int EGifPutExtensionLeader(GifFileType* file, const int label) {
  return put_bytes(file, std::array{kExtensionIntroducer, static_cast<std::uint8_t>(label)});
}

int EGifPutExtensionBlock(GifFileType* file, const int size, const void* data) {
  return call<Writing>(file, [&](Writing& writing) {
    if (size < 0) throw Error{E_GIF_ERR_DATA_TOO_BIG};
    ByteVector bytes;
    emit_sub_blocks({static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)},
                    bytes);
    if (size == 0) bytes.push_back(0);
    writing.put(bytes);
  });
}

int EGifPutExtensionTrailer(GifFileType* file) { return put_byte(file, 0); }

int EGifPutExtension(GifFileType* file, const int label, const int size, const void* data) {
  return (label == CONTINUE_EXT_FUNC_CODE || EGifPutExtensionLeader(file, label)) &&
         EGifPutExtensionBlock(file, size, data) && EGifPutExtensionTrailer(file);
}

int EGifPutComment(GifFileType* file, const char* text) {
  return EGifPutExtension(file, kCommentLabel, static_cast<int>(std::strlen(text)), text);
}
