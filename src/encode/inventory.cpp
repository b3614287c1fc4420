#include "encode/inventory.hpp"

#include <gifwright/probe.hpp>
#include <gifwright/reader.hpp>

#include <utility>

#include "format/findings.hpp"
#include "format/input.hpp"

namespace gifwright {
namespace {

std::array<bool, kMaxColors> indices_used(Bytes pixels) {
  std::array<bool, kMaxColors> used{};
  // Eight pixels that equal the eight before them add nothing, which is most of most frames.
  std::uint64_t last = pixels.size() >= 8 ? ~load<std::uint64_t>(pixels.data()) : 0;
  for (; pixels.size() >= 8; pixels = pixels.subspan(8)) {
    const auto eight = load<std::uint64_t>(pixels.data());
    if (eight == std::exchange(last, eight)) continue;
    for (const std::uint8_t index : pixels.first<8>()) used[index] = true;
  }
  for (const std::uint8_t index : pixels) used[index] = true;
  return used;
}

}  // namespace

Inventory::Inventory(const Source& gif, const Limits& limits) {
  check(probe(gif, info, limits));  // Refuses a file over a limit before any work is spent on it.

  // Frames join a table as they come, so an odd first frame can keep all others out. The frames
  // that share the input's global table make a second candidate.
  TableSurvey all;
  TableSurvey sharing;
  Reader reader({.limits = limits});
  SourceCursor cursor(gif);
  while (cursor.advance(reader) == Step::ready) {
    if (const auto* screen = std::get_if<Screen>(&reader.block())) {
      aspect_ratio = screen->aspect_ratio;
    }
    const auto* image = std::get_if<Image>(&reader.block());
    if (!image) continue;
    const Indices* indices = reader.decode();
    check(reader.status());

    const Control control = image->control.value_or(Control{});
    const bool is_first = reader.info().frame_count == 1;
    std::array<bool, kMaxColors> used = indices_used(indices->pixels);
    bool see_through = control.transparent_index && used[*control.transparent_index];
    if (control.transparent_index) used[*control.transparent_index] = false;
    ColorSet colors;
    for (std::size_t i = 0; i < kMaxColors; ++i) {
      if (used[i]) colors.insert(i < indices->table.size() ? to_pixel(indices->table[i]) : kOpaqueBlack);
    }
    see_through |= is_first && image->rect != Rect{0, 0, info.width, info.height};
    all.add(colors, see_through || !is_first);
    if (image->local_table.empty()) sharing.add(colors, see_through || !is_first);

    const Disposal disposal = effective(control.disposal);
    known.total_pixels += image->rect.area();
    known.has_transparency |= see_through && (is_first || disposal == Disposal::background);
    known.restores |= disposal == Disposal::previous;
  }
  check(reader.status());
  known.global = (sharing.worth() > all.worth() ? sharing : all).result();

  while (!cursor.read().empty()) continue;
  size_bytes = cursor.offset();
  damage = first_damage(reader.findings());
}

}  // namespace gifwright
