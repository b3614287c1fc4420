// Making, joining and choosing color maps.

#include <cstdlib>

#include "color/quantize.hpp"
#include "giflib/structures.hpp"
#include "giflib/versions.hpp"

using namespace gifwright;
using namespace gifwright::giflib;

/// From 1 to 9, as giflib counts no further.
int GifBitSize(int count) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(std::clamp(count, 2, 512) - 1)));
}

ColorMapObject* GifMakeMapObject(int count, const GifColorType* colors) {
  if (count != 1 << GifBitSize(count)) return nullptr;
  OwnedMap map(static_cast<ColorMapObject*>(std::calloc(1, sizeof(ColorMapObject))));
  if (!map) return nullptr;
  // Many callers look any index up unchecked. Past the count they get black, as browsers show it.
  const std::size_t room = std::max<std::size_t>(count, kMaxColors);
  *map = {count, GifBitSize(count), false,
          static_cast<GifColorType*>(std::calloc(room, sizeof(GifColorType)))};
  if (!map->Colors) return nullptr;
  if (colors) std::copy_n(colors, count, map->Colors);
  return map.release();
}

void GifFreeMapObject(ColorMapObject* map) {
  if (map) std::free(map->Colors);
  std::free(map);
}

ColorMapObject* GifUnionColorMap(const ColorMapObject* first, const ColorMapObject* second,
                                 GifPixelType translation[]) {
  const std::span<const Color> known = colors_of(first);
  const std::span<const Color> added = colors_of(second);
  if (known.size() > kMaxColors) return nullptr;
  std::array<Color, kMaxColors> joined{};
  std::ranges::copy(known, joined.begin());
  // Black at the end of the first map counts as padding, and makes room.
  std::size_t count = known.size();
  while (count > 0 && joined[count - 1] == Color{}) --count;

  for (std::size_t i = 0; i < added.size(); ++i) {
    auto index = static_cast<std::size_t>(std::ranges::find(known, added[i]) - known.begin());
    if (index == known.size()) {
      if (count == kMaxColors) return nullptr;
      joined[index = count++] = added[i];
    }
    translation[i] = static_cast<GifPixelType>(index);
  }
  return GifMakeMapObject(1 << GifBitSize(static_cast<int>(count)),
                          reinterpret_cast<const GifColorType*>(joined.data()));
}

void GifApplyTranslation(SavedImage* image, Translation translation) {
  for (GifByteType& index : raster_of(*image)) index = translation[index];
}

int GifQuantizeBuffer(unsigned width, unsigned height, int* count, GifByteType* red,
                      GifByteType* green, GifByteType* blue, GifByteType* indices,
                      GifColorType* map) try {
  if (*count < 1) return GIF_ERROR;
  const std::size_t area = std::size_t{width} * height;
  const std::size_t room = std::min<std::size_t>(*count, kMaxColors);
  const auto pixel_at = [&](std::size_t i) { return to_pixel({red[i], green[i], blue[i]}); };
  Histogram histogram(std::min<std::size_t>(area + 1, 32768));
  for (std::size_t i = 0; i < area; ++i) histogram.add(pixel_at(i), to_tone(pixel_at(i)), 1);
  ThreadPool this_thread(1);
  const std::vector<Color> colors =
      quantize(histogram.samples(), {.max_colors = room}, this_thread).colors;

  const Palette palette{std::span(colors)};
  for (std::size_t i = 0; i < area; ++i) {
    indices[i] = palette.index(palette.nearest(to_tone(pixel_at(i))).nearest);
  }
  for (std::size_t i = 0; i < room; ++i) {
    const Color color = i < colors.size() ? colors[i] : Color{};
    map[i] = {color.red, color.green, color.blue};
  }
  *count = static_cast<int>(colors.size());
  return GIF_OK;
} catch (const std::bad_alloc&) {
  return GIF_ERROR;
}
