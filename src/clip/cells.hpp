#pragma once

#include "clip/sequence.hpp"

namespace gifwright {

/// How a sprite sheet is divided.
struct CellGrid {
  Rect cell{};               ///< Only its size counts. It is empty if the input is no sheet.
  std::uint32_t margin = 0;  ///< Around all cells.
  std::uint32_t gap = 0;     ///< Between two cells.
};

/// The cells of the sprite sheets that `sheets` shows, by rows, as pictures. The cells at the end
/// of a sheet that are transparent, or all of the color of its corner, are left out. The sheets are
/// held in memory, so together they must keep to Limits::max_pixels.
FrameSource cells_of(Sequence& sheets, const CellGrid& grid, const Limits& limits);

}  // namespace gifwright
