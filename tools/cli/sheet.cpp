#include "cli/sheet.hpp"

#include <algorithm>
#include <cmath>

namespace gifwright::tools {

SheetLayout::SheetLayout(const SheetStyle& style, const Rect& cell, std::uint64_t frames)
    : style_(style),
      cell_(cell),
      columns_(std::min<std::uint64_t>(style.columns, frames)),
      rows_((frames + columns_ - 1) / columns_) {}

std::uint64_t SheetLayout::length(std::uint64_t cells, std::uint64_t side) const {
  return 2 * std::uint64_t{style_.margin} + cells * side + (cells - 1) * style_.gap;
}

Rect SheetLayout::cell(std::uint64_t frame) const {
  const auto start = [this](std::uint64_t index, std::uint64_t side) {
    return static_cast<std::uint32_t>(style_.margin + index * (side + style_.gap));
  };
  return {start(frame % columns_, cell_.width), start(frame / columns_, cell_.height), cell_.width,
          cell_.height};
}

void SheetLayout::describe(Json& json, std::span<const double> durations_ms) const {
  const auto describe_cells = [&] {
    // The moments are rounded, not the delays, so that those add up to the whole duration.
    double now_ms = 0;
    for (std::uint64_t frame = 0; const double duration_ms : durations_ms) {
      const Rect place = cell(frame++);
      const long long start_ms = std::llround(now_ms);
      now_ms += duration_ms;
      json.object("", [&] {
        json.add("left", place.left);
        json.add("top", place.top);
        json.add("width", place.width);
        json.add("height", place.height);
        json.add("delay_ms", std::llround(now_ms) - start_ms);
      });
    }
  };
  json.object("sheet", [&] {
    json.add("width", width());
    json.add("height", height());
    json.list("cells", describe_cells);
  });
}

}  // namespace gifwright::tools
