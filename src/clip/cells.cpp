#include "clip/cells.hpp"

#include <deque>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

struct CutSheets {
  void add(const ImageView& picture, const Rect& cell) {
    require(picture.width % cell.width == 0 && picture.height % cell.height == 0,
            "a sheet of " + dimensions(picture.width, picture.height) +
                " is no whole number of cells of " + dimensions(cell.width, cell.height));
    const ImageView sheet = sheets.emplace_back(picture_of(picture)).view();
    const std::size_t first = cells.size();
    for (std::uint32_t y = 0; y < sheet.height; y += cell.height) {
      for (std::uint32_t x = 0; x < sheet.width; x += cell.width) {
        cells.push_back(part_of(sheet, {x, y, cell.width, cell.height}));
      }
    }
    // Where the first cell is plain too, plain cells are what the sheet shows.
    const Pixel corner = pixel_at(sheet, 0, 0);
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

FrameSource cells_of(Sequence& sheets, const Rect& cell, const Limits& limits) {
  const auto cut = std::make_shared<CutSheets>();
  std::uint64_t pixels = 0;
  sheets.play_all({[&](const TimedFrame& frame) {
    pixels += rect_of(frame.picture).area();
    if (pixels > limits.max_pixels) {
      fail({ErrorCode::too_many_pixels,
            "the sheets are over the limit of " + std::to_string(limits.max_pixels) + " pixels"});
    }
    if (pixels / cell.area() > limits.max_frames) {
      fail({ErrorCode::too_many_frames,
            "there are more cells than the limit of " + std::to_string(limits.max_frames)});
    }
    cut->add(frame.picture, cell);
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
