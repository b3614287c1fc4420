// Where the frames of a sprite sheet go.
#pragma once

#include <gifwright/image.hpp>

#include <span>

#include "cli/json.hpp"

namespace gifwright::tools {

struct SheetStyle {
  std::uint32_t columns = 0;  ///< 0 means that the output is no sheet.
  std::uint32_t margin = 0;   ///< Around all cells.
  std::uint32_t gap = 0;      ///< Between two cells.
};

class SheetLayout {
 public:
  /// For at least one frame of the size `cell`.
  SheetLayout(const SheetStyle& style, const Rect& cell, std::uint64_t frames);

  [[nodiscard]] std::uint64_t width() const { return length(columns_, cell_.width); }
  [[nodiscard]] std::uint64_t height() const { return length(rows_, cell_.height); }
  /// The sheet's sides must fit in 32 bits.
  [[nodiscard]] Rect cell(std::uint64_t frame) const;

  /// Adds the report's field `sheet`, with a cell for each of these times.
  void describe(Json& json, std::span<const double> durations_ms) const;

 private:
  [[nodiscard]] std::uint64_t length(std::uint64_t cells, std::uint64_t side) const;

  SheetStyle style_;
  Rect cell_;
  std::uint64_t columns_;
  std::uint64_t rows_;
};

}  // namespace gifwright::tools
