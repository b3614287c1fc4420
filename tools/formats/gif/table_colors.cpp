#include "formats/gif/table_colors.hpp"

#include <gifwright/reader.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <variant>

#include "base/buffer.hpp"

namespace gifwright::tools {
namespace {

/// False as soon as one does not fit.
bool add_colors_of(const Image& image, std::span<const Color> global_table, ColorSet& colors) {
  const std::span table = image.local_table.empty() ? global_table : image.local_table;
  const std::optional transparent = image.control.value_or(Control{}).transparent_index;
  const std::size_t indices = std::size_t{1} << std::min<unsigned>(image.min_code_size, 8);
  for (std::size_t index = 0; index < std::min(indices, table.size()); ++index) {
    if (index != transparent && !colors.insert(to_pixel(table[index]))) return false;
  }
  // An index past the table is black.
  return indices <= table.size() || colors.insert(kOpaqueBlack);
}

}  // namespace

std::optional<ColorSet> table_colors(const Source& gif, const Limits& limits) {
  Reader reader({.limits = limits});
  Buffer<std::uint8_t> piece(std::size_t{64} << 10);
  std::span<const Color> global_table;
  ColorSet colors;
  for (std::uint64_t offset = 0;;) {
    const Step step = reader.next();
    if (step == Step::finished) return colors;
    if (step == Step::failed) return std::nullopt;
    if (step == Step::need_more) {
      const std::optional count = gif(offset, piece.span());
      if (!count) return std::nullopt;
      offset += *count;
      *count > 0 ? reader.feed(piece.span().first(*count)) : reader.finish();
    } else if (const auto* screen = std::get_if<Screen>(&reader.block())) {
      global_table = screen->global_table;
    } else if (const auto* image = std::get_if<Image>(&reader.block())) {
      if (!add_colors_of(*image, global_table, colors)) return std::nullopt;
    }
  }
}

}  // namespace gifwright::tools
