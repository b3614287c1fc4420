#include "clip/cells.hpp"

#include <deque>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

/// The cells along one side of a sheet, or 0 if they do not come out even. Some programs leave out
/// the margin after the last cell, and some put a gap there too.
std::uint32_t cells_along(std::uint32_t length, std::uint32_t cell, const CellGrid& grid) {
  if (length < std::uint64_t{grid.margin} + cell) return 0;
  const std::uint32_t after_first = length - grid.margin - cell;
  const std::uint32_t step = cell + grid.gap;
  for (const std::uint32_t rest : {grid.margin, grid.margin + grid.gap, grid.gap, 0U}) {
    if (after_first >= rest && (after_first - rest) % step == 0)
      return (after_first - rest) / step + 1;
  }
  return 0;
}

struct CutSheets {
  void add(const ImageView& picture, const CellGrid& grid) {
    const auto& [cell, margin, gap] = grid;
    const std::uint32_t columns = cells_along(picture.width, cell.width, grid);
    const std::uint32_t rows = cells_along(picture.height, cell.height, grid);
    require(columns > 0 && rows > 0,
            "a sheet of " + dimensions(picture.width, picture.height) +
                " is no whole number of cells of " + dimensions(cell.width, cell.height) +
                (margin + gap == 0 ? ""
                                   : " with a margin of " + std::to_string(margin) +
                                         " and gaps of " + std::to_string(gap)));
    const ImageView sheet = sheets.emplace_back(picture_of(picture)).view();
    const std::size_t first = cells.size();
    for (std::uint32_t row = 0; row < rows; ++row) {
      for (std::uint32_t column = 0; column < columns; ++column) {
        cells.push_back(
            part_of(sheet, {margin + column * (cell.width + gap),
                            margin + row * (cell.height + gap), cell.width, cell.height}));
      }
    }
    // Where the first cell is plain too, plain cells are what the sheet shows.
    const Pixel corner = pixel_at(cells[first], 0, 0);
    const auto is_plain = [&](const ImageView& view) {
      return all_pixels(view, [&](Pixel pixel) { return pixel == corner; });
    };
    const auto is_clear = [](const ImageView& view) {
      return all_pixels(view, [](Pixel pixel) { return alpha(pixel) == 0; });
    };
    const bool has_backdrop = !is_plain(cells[first]);
    while (cells.size() > first + 1 &&
           (is_clear(cells.back()) || (has_backdrop && is_plain(cells.back())))) {
      cells.pop_back();
    }
  }

  std::deque<Picture> sheets;
  std::vector<ImageView> cells;
  std::size_t next = 0;
};

}  // namespace

FrameSource cells_of(Sequence& sheets, const CellGrid& grid, const Limits& limits) {
  const auto cut = std::make_shared<CutSheets>();
  std::uint64_t pixels = 0;
  sheets.play_all({[&](const TimedFrame& frame) {
    pixels += rect_of(frame.picture).area();
    if (pixels > limits.max_pixels) {
      fail({ErrorCode::too_many_pixels,
            "the sheets are over the limit of " + std::to_string(limits.max_pixels) + " pixels"});
    }
    if (pixels / grid.cell.area() > limits.max_frames) {
      fail({ErrorCode::too_many_frames,
            "there are more cells than the limit of " + std::to_string(limits.max_frames)});
    }
    cut->add(frame.picture, grid);
    return true;
  }});
  const auto next = [cut](SourceFrame& frame) {
    if (cut->next >= cut->cells.size()) return Step::finished;
    frame.picture = cut->cells[cut->next++];
    return Step::ready;
  };
  const auto seek = [cut](double position) {
    cut->next = static_cast<std::size_t>(position);
    return std::optional(position);
  };
  return {.next = next, .seek = seek, .frames = cut->cells.size()};
}

}  // namespace gifwright
