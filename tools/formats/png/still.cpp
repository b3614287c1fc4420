// A large still is cut into bands of rows, which threads compress.

#include "formats/png/still.hpp"

#include <span>
#include <vector>

#include "os/ordered_tasks.hpp"

namespace gifwright::tools {
namespace {

/// Joining bands takes time, which a still below this size is too quick to win back.
constexpr std::uint64_t kMinPixelsForBands = 4'000'000;
/// A band starts without the 32 KiB of history that deflate has elsewhere. Larger ones lose fewer
/// bytes to that, and smaller ones keep more threads busy.
constexpr std::uint32_t kBandPixels = 1'000'000;

std::uint64_t area_of(const ImageView& view) { return rect_of(view).area(); }

std::vector<ImageView> cut_into_bands(const ImageView& picture) {
  if (area_of(picture) < kMinPixelsForBands) return {picture};
  // Interlacing repeats after eight rows.
  const std::uint32_t rows = (kBandPixels / picture.width / 8 + 1) * 8;
  std::vector<ImageView> bands;
  for (std::uint32_t top = 0; top < picture.height; top += rows) {
    bands.push_back(
        part_of(picture, {0, top, picture.width, std::min(rows, picture.height - top)}));
  }
  return bands;
}

void write_bands(PngWriter& writer, const PngLayout& layout, std::span<const ImageView> bands,
                 ThreadPool& pool) {
  ZlibFraming framing;
  OrderedTasks<DeflatePart> jobs(
      pool, [&](const DeflatePart& part) { writer.add({}, framing.frame(part)); });
  for (const RowPass& pass : layout.passes()) {
    for (const ImageView& band : bands) {
      const bool is_last = &pass == &layout.passes().back() && &band == &bands.back();
      jobs.add(area_of(band), [&layout, &band, &pass, is_last] {
        DeflatePart part = layout.compress(band, {&pass, 1});
        if (!is_last) part.leave_open();
        return part;
      });
    }
  }
  jobs.finish();
}

}  // namespace

void write_png(OutputFile& output, const ImageView& picture, const PngOptions& options,
               ThreadPool& pool) {
  const std::vector bands = cut_into_bands(picture);
  UsedColors colors;
  colors.add(picture, pool);
  const PngLayout layout = PngLayout::for_still(colors, options);
  PngWriter writer(output, layout, rect_of(picture), 0, 0);
  if (bands.size() > 1) {
    write_bands(writer, layout, bands, pool);
  } else {
    writer.add({}, layout.compress(picture));
  }
  writer.finish();
}

}  // namespace gifwright::tools
