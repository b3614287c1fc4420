#include "encode/exact/tables.hpp"

#include <bitset>
#include <numeric>

#include "format/emit.hpp"
#include "lzw/codes.hpp"

namespace gifwright {

GlobalTable::GlobalTable(const ColorSet& set, std::size_t entries)
    : colors(set),
      size(padded_table_size(std::clamp<std::size_t>(std::max(entries, set.size()), 1, kMaxColors))) {}

std::vector<Color> GlobalTable::padded_colors() const {
  std::vector<Color> padded = colors.colors();
  padded.resize(size);
  return padded;
}

void TableSurvey::add(const ColorSet& frame, bool needs_spare) {
  const auto is_new = [this](Pixel pixel) { return !colors_.find(pixel); };
  const auto added = static_cast<std::size_t>(std::ranges::count_if(frame.pixels(), is_new));
  if (colors_.size() + added > kMaxColors) return;
  // A color counts for more in a frame with few colors, since that frame has more to gain.
  const double share = 1.0 / static_cast<double>(frame.size() + 1);
  for (const Pixel pixel : frame.pixels()) use_[colors_.insert(pixel).value_or(0)] += share;
  entries_ = std::max(entries_, frame.size() + (needs_spare ? 1 : 0));
  worth_ += padded_table_size(frame.size()) * sizeof(Color);
}

GlobalTable TableSurvey::result() const {
  std::vector<std::size_t> order(colors_.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {}, [this](std::size_t i) { return std::pair(-use_[i], i); });
  ColorSet sorted;
  for (const std::size_t i : order) sorted.insert(colors_.pixels()[i]);
  return {sorted, entries_};
}

std::uint64_t Mapping::bits_with(std::size_t codes) const {
  const std::size_t per_table = lzw::kTableSize - lzw::end_code(min_code_size);
  return padded_table_size(local_table.size()) * sizeof(Color) * 8 +
         codes / per_table * lzw::bits_of_codes(min_code_size, per_table) +
         lzw::bits_of_codes(min_code_size, codes % per_table);
}

std::optional<Mapping> map_to_global(std::span<const Pixel> colors, std::size_t required,
                                     Transparency transparency, const GlobalTable& global) {
  std::bitset<kMaxColors> taken;
  std::size_t symbols = 0;
  for (const Pixel color : colors.first(required)) {
    const std::optional<std::uint8_t> index = global.colors.find(color);
    if (!index) return std::nullopt;
    taken.set(*index);
    symbols = std::max<std::size_t>(symbols, *index + 1U);
  }
  Mapping mapping;
  if (transparency != Transparency::none) {
    std::size_t free = 0;
    while (free < global.size && taken[free]) ++free;
    if (free == global.size) return std::nullopt;
    mapping.transparent_index = static_cast<std::uint8_t>(free);
    if (transparency == Transparency::used) symbols = std::max(symbols, free + 1);
  }
  mapping.min_code_size = lzw::min_code_size_for(symbols);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    const std::optional<std::uint8_t> index = global.colors.find(colors[i]);
    const bool usable = index && *index < lzw::clear_code(mapping.min_code_size);
    mapping.indices[i] = usable ? *index : mapping.transparent_index.value_or(0);
  }
  return mapping;
}

std::optional<Mapping> map_to_local(std::span<const Pixel> colors, std::size_t required,
                                    Transparency transparency) {
  const std::size_t spare = transparency == Transparency::none ? 0 : 1;
  if (required + spare > kMaxColors) return std::nullopt;
  const std::size_t listed = std::min(colors.size(), padded_table_size(required + spare) - spare);
  Mapping mapping;
  mapping.local_table.resize(listed + spare);
  for (std::size_t i = 0; i < colors.size(); ++i) {
    if (i < listed) mapping.local_table[i] = to_color(colors[i]);
    mapping.indices[i] = static_cast<std::uint8_t>(std::min(i, listed));
  }
  if (spare != 0) mapping.transparent_index = static_cast<std::uint8_t>(listed);
  mapping.min_code_size =
      lzw::min_code_size_for(listed + (transparency == Transparency::used ? 1 : 0));
  return mapping;
}

}  // namespace gifwright
