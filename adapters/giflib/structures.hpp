// Views of gif_lib.h's structs. Callers grow and free their arrays too, so those come from malloc.
#pragma once

#include <gif_lib.h>
#include <gifwright/image.hpp>

#include <memory>
#include <new>
#include <span>

namespace gifwright::giflib {

struct FreeMap {
  void operator()(ColorMapObject* map) const { GifFreeMapObject(map); }
};

using OwnedMap = std::unique_ptr<ColorMapObject, FreeMap>;

template <class T>
T* allocated(T* pointer) {
  if (!pointer) throw std::bad_alloc();
  return pointer;
}

template <class T>
std::span<T> span_of(T* items, int count) {
  return {items, items && count > 0 ? static_cast<std::size_t>(count) : 0};
}

inline std::span<const Color> colors_of(const ColorMapObject* map) {
  static_assert(sizeof(Color) == sizeof(GifColorType));
  if (!map) return {};
  return span_of(reinterpret_cast<const Color*>(map->Colors), map->ColorCount);
}

inline std::span<SavedImage> images_of(const GifFileType& file) {
  return span_of(file.SavedImages, file.ImageCount);
}

/// Of a SavedImage, or those behind a file's last image.
template <class Owner>
std::span<ExtensionBlock> extensions_of(const Owner& owner) {
  return span_of(owner.ExtensionBlocks, owner.ExtensionBlockCount);
}

inline std::span<GifByteType> raster_of(const SavedImage& image) {
  const GifImageDesc& place = image.ImageDesc;
  if (!image.RasterBits || place.Width <= 0 || place.Height <= 0) return {};
  return {image.RasterBits, static_cast<std::size_t>(place.Width) * place.Height};
}

}  // namespace gifwright::giflib
