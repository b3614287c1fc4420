// Images in memory, with their extensions and control blocks.

#include <cstdlib>
#include <utility>

#include "format/emit.hpp"
#include "format/extensions.hpp"
#include "giflib/structures.hpp"

namespace gifwright::giflib {
namespace {

/// Zeros if `from` is null. Null only if memory is short.
GifByteType* duplicate(const GifByteType* from, std::size_t size) {
  auto* copy = static_cast<GifByteType*>(std::calloc(std::max<std::size_t>(size, 1), 1));
  if (copy && from) std::copy_n(from, size, copy);
  return copy;
}

template <class T>
bool append(T*& items, int& count, const T& item) {
  const std::size_t size = span_of(items, count).size();
  auto* grown = static_cast<T*>(std::realloc(items, (size + 1) * sizeof(T)));
  if (!grown) return false;
  grown[size] = item;
  items = grown;
  count = static_cast<int>(size + 1);
  return true;
}

void free_parts(SavedImage& image) {
  GifFreeMapObject(image.ImageDesc.ColorMap);
  std::free(image.RasterBits);
  GifFreeExtensions(&image.ExtensionBlockCount, &image.ExtensionBlocks);
}

bool copy_parts(const SavedImage& from, SavedImage& to) {
  to.ImageDesc = from.ImageDesc;
  if (const ColorMapObject* map = from.ImageDesc.ColorMap) {
    to.ImageDesc.ColorMap = GifMakeMapObject(map->ColorCount, map->Colors);
    if (!to.ImageDesc.ColorMap) return false;
  }
  if (from.RasterBits) {
    to.RasterBits = duplicate(from.RasterBits, raster_of(from).size());
    if (!to.RasterBits) return false;
  }
  return std::ranges::all_of(extensions_of(from), [&](const ExtensionBlock& block) {
    return GifAddExtensionBlock(&to.ExtensionBlockCount, &to.ExtensionBlocks, block.Function,
                                block.ByteCount, block.Bytes) == GIF_OK;
  });
}

ExtensionBlock* find_control_block(const SavedImage& image) {
  const std::span<ExtensionBlock> blocks = extensions_of(image);
  const auto found = std::ranges::find(blocks, int{kControlLabel}, &ExtensionBlock::Function);
  return found == blocks.end() ? nullptr : &*found;
}

}  // namespace
}  // namespace gifwright::giflib

using namespace gifwright;
using namespace gifwright::giflib;

int GifAddExtensionBlock(int* count, ExtensionBlock** blocks, int label, unsigned size,
                         unsigned char data[]) {
  const ExtensionBlock block{static_cast<int>(size), duplicate(data, size), label};
  if (block.Bytes && append(*blocks, *count, block)) return GIF_OK;
  std::free(block.Bytes);
  return GIF_ERROR;
}

void GifFreeExtensions(int* count, ExtensionBlock** blocks) {
  if (!*blocks) return;
  for (const ExtensionBlock& block : span_of(*blocks, *count)) std::free(block.Bytes);
  std::free(std::exchange(*blocks, nullptr));
  *count = 0;
}

SavedImage* GifMakeSavedImage(GifFileType* file, const SavedImage* original) {
  SavedImage image{};  // The original may be in the array that is about to move.
  if ((!original || copy_parts(*original, image)) &&
      append(file->SavedImages, file->ImageCount, image)) {
    return &images_of(*file).back();
  }
  free_parts(image);
  return nullptr;
}

/// Like giflib, it leaves the count as it is.
void GifFreeSavedImages(GifFileType* file) {
  if (!file) return;
  for (SavedImage& image : images_of(*file)) free_parts(image);
  std::free(std::exchange(file->SavedImages, nullptr));
}

int DGifExtensionToGCB(const size_t size, const GifByteType* fields, GraphicsControlBlock* block) {
  if (size != kControlSize) return GIF_ERROR;
  const Control control = parse_control(std::span<const GifByteType, kControlSize>(fields, size));
  block->DisposalMode = static_cast<int>(control.disposal);
  block->UserInputFlag = control.user_input;
  block->DelayTime = static_cast<int>(control.delay_ms / kDelayStepMs);
  block->TransparentColor =
      control.transparent_index ? int{*control.transparent_index} : NO_TRANSPARENT_COLOR;
  return GIF_OK;
}

size_t EGifGCBToExtension(const GraphicsControlBlock* block, GifByteType* fields) {
  const auto index = static_cast<std::uint8_t>(block->TransparentColor);
  Control control{.delay_ms = static_cast<std::uint16_t>(block->DelayTime) * kDelayStepMs,
                  .disposal = static_cast<Disposal>(block->DisposalMode & 7),
                  .user_input = block->UserInputFlag};
  if (block->TransparentColor != NO_TRANSPARENT_COLOR) control.transparent_index = index;
  std::ranges::copy(control_fields(control), fields);
  fields[kControlSize - 1] = index;  // giflib stores 255 for none.
  return kControlSize;
}

int DGifSavedExtensionToGCB(GifFileType* file, int number, GraphicsControlBlock* block) {
  if (static_cast<std::size_t>(number) >= images_of(*file).size()) return GIF_ERROR;
  block->DisposalMode = DISPOSAL_UNSPECIFIED;
  block->UserInputFlag = false;
  block->DelayTime = 0;
  block->TransparentColor = NO_TRANSPARENT_COLOR;
  const ExtensionBlock* stored = find_control_block(file->SavedImages[number]);
  return stored ? DGifExtensionToGCB(stored->ByteCount, stored->Bytes, block) : GIF_ERROR;
}

int EGifGCBToSavedExtension(const GraphicsControlBlock* block, GifFileType* file, int number) {
  if (static_cast<std::size_t>(number) >= images_of(*file).size()) return GIF_ERROR;
  SavedImage& image = file->SavedImages[number];
  std::array<GifByteType, kControlSize> fields{};
  EGifGCBToExtension(block, fields.data());
  ExtensionBlock* stored = find_control_block(image);
  if (!stored) {
    return GifAddExtensionBlock(&image.ExtensionBlockCount, &image.ExtensionBlocks, kControlLabel,
                                kControlSize, fields.data());
  }
  if (stored->ByteCount < static_cast<int>(kControlSize)) {
    GifByteType* room = duplicate(nullptr, kControlSize);
    if (!room) return GIF_ERROR;
    std::free(std::exchange(stored->Bytes, room));
    stored->ByteCount = kControlSize;
  }
  std::ranges::copy(fields, stored->Bytes);
  return GIF_OK;
}
