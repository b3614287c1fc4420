// DGifSlurp and EGifSpew, on the functions that go record by record.

#include <climits>
#include <utility>

#include "format/interlace.hpp"
#include "format/syntax.hpp"
#include "giflib/handle.hpp"
#include "giflib/structures.hpp"
#include "giflib/versions.hpp"

namespace gifwright::giflib {
namespace {

/// Passes an image's rows to DGifGetLine or EGifPutLine, in the order they are stored in.
void transfer_rows(GifFileType* file, const SavedImage& image,
                   int (*transfer)(GifFileType*, GifPixelType*, int)) {
  const int width = image.ImageDesc.Width;
  const int height = image.ImageDesc.Height;
  if (width <= 0 || height <= 0) return;
  if (!image.ImageDesc.Interlace && width <= INT_MAX / height) {
    return pass_on(file, transfer(file, image.RasterBits, width * height));
  }
  for (int n = 0; n < height; ++n) {
    const std::size_t y = image.ImageDesc.Interlace ? interlaced_row(n, height) : n;
    pass_on(file, transfer(file, image.RasterBits + y * width, width));
  }
}

void slurp_pixels(GifFileType* file, SavedImage& image) {
  const int width = image.ImageDesc.Width;
  const int height = image.ImageDesc.Height;
  // giflib refuses these without an error code.
  if (width == 0 || height == 0 || width > INT_MAX / height) throw Error{file->Error};
  // Callers show what a damaged file has left here, so it must not be stale memory.
  image.RasterBits = static_cast<GifByteType*>(allocated(std::calloc(height, width)));
  transfer_rows(file, image, DGifGetLine);
}

void slurp_image(GifFileType* file) {
  pass_on(file, DGifGetImageDesc(file));
  SavedImage& image = images_of(*file).back();
  try {
    slurp_pixels(file, image);
  } catch (...) {
    if constexpr (kDropsBrokenImage) {
      GifFreeMapObject(image.ImageDesc.ColorMap);
      std::free(image.RasterBits);
      --file->ImageCount;
    }
    throw;
  }
  image.ExtensionBlocks = std::exchange(file->ExtensionBlocks, nullptr);
  image.ExtensionBlockCount = std::exchange(file->ExtensionBlockCount, 0);
}

void slurp_extension(GifFileType* file) {
  const auto keep = [&](int label, GifByteType* sub_block) {
    if (GifAddExtensionBlock(&file->ExtensionBlockCount, &file->ExtensionBlocks, label,
                             sub_block[0], sub_block + 1) != GIF_OK) {
      throw std::bad_alloc();
    }
  };
  int label = 0;
  GifByteType* sub_block = nullptr;
  pass_on(file, DGifGetExtension(file, &label, &sub_block));
  if (sub_block) keep(label, sub_block);
  // As in giflib, an empty extension takes the two terminators that EGifPutExtension gives it.
  for (;;) {
    pass_on(file, DGifGetExtensionNext(file, &sub_block));
    if (!sub_block) return;
    keep(CONTINUE_EXT_FUNC_CODE, sub_block);
  }
}

void spew_extensions(GifFileType* file, std::span<const ExtensionBlock> blocks) {
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i].Function != CONTINUE_EXT_FUNC_CODE) {
      pass_on(file, EGifPutExtensionLeader(file, blocks[i].Function));
    }
    pass_on(file, EGifPutExtensionBlock(file, blocks[i].ByteCount, blocks[i].Bytes));
    if (i + 1 == blocks.size() || blocks[i + 1].Function != CONTINUE_EXT_FUNC_CODE) {
      pass_on(file, EGifPutExtensionTrailer(file));
    }
  }
}

}  // namespace
}  // namespace gifwright::giflib

using namespace gifwright::giflib;

int DGifSlurp(GifFileType* file) {
  return call<Reading>(file, [&](Reading& /*reading*/) {
    GifFreeExtensions(&file->ExtensionBlockCount, &file->ExtensionBlocks);
    for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != TERMINATE_RECORD_TYPE;) {
      pass_on(file, DGifGetRecordType(file, &type));
      if (type == IMAGE_DESC_RECORD_TYPE) slurp_image(file);
      if (type == EXTENSION_RECORD_TYPE) slurp_extension(file);
    }
    if (file->ImageCount == 0) throw Error{D_GIF_ERR_NO_IMAG_DSCR};
  });
}

/// Closes the file once all of it is written. After a write that fails, callers read `Error` and
/// close the file themselves, so that leaves it open.
int EGifSpew(GifFileType* file) {
  const int result = call<Writing>(file, [&](Writing& writing) {
    pass_on(file, EGifPutScreenDesc(file, file->SWidth, file->SHeight, file->SColorResolution,
                                    file->SBackGroundColor, file->SColorMap));
    for (const SavedImage& image : images_of(*file)) {
      if (!image.RasterBits) continue;  // This is how a caller deletes an image.
      spew_extensions(file, extensions_of(image));
      const GifImageDesc& place = image.ImageDesc;
      pass_on(file, EGifPutImageDesc(file, place.Left, place.Top, place.Width, place.Height,
                                     place.Interlace, place.ColorMap));
      transfer_rows(file, image, EGifPutLine);
    }
    spew_extensions(file, extensions_of(*file));
    writing.put(std::array{gifwright::kTrailer});
    writing.stream.flush();
  });
  return result == GIF_OK && free_handle<Writing>(file) == 0 ? GIF_OK : GIF_ERROR;
}
