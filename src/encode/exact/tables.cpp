#include "encode/exact/tables.hpp"

#include <bitset>
#include <queue>
#include <unordered_map>
#include <utility>

#include "format/emit.hpp"
#include "lzw/codes.hpp"

namespace gifwright {

GlobalTable::GlobalTable(const ColorSet& set, std::size_t entries)
    : colors(set),
      size(padded_table_size(
          std::clamp<std::size_t>(std::max(entries, set.size()), 1, kMaxColors))) {}

std::vector<Color> GlobalTable::padded_colors() const {
  std::vector<Color> padded = colors.colors();
  padded.resize(size);
  return padded;
}

void TableSurvey::add(const ColorSet& frame, bool needs_spare) {
  constexpr std::size_t kMaxDemands = 512;
  if (frames_++ % stride_ != 0) return;
  if (demands_.empty() || !std::ranges::equal(demands_.back().colors, frame.pixels())) {
    demands_.push_back({{frame.pixels().begin(), frame.pixels().end()}, false, 0});
  }
  demands_.back().needs_spare |= needs_spare;
  demands_.back().frames += stride_;
  if (demands_.size() < kMaxDemands) return;
  for (std::size_t i = 1; i < kMaxDemands / 2; ++i) demands_[i] = std::move(demands_[2 * i]);
  demands_.resize(kMaxDemands / 2);
  stride_ *= 2;
}

/// Fills the table from its end. The color that is missed the least goes last, and the frames that
/// use it then no longer speak for their other colors. So the front of the table, at any power of
/// two, holds whole frames.
GlobalTable TableSurvey::result() const {
  struct Use {
    std::uint64_t weight = 0;
    std::vector<std::size_t> demands;
    bool placed = false;
  };
  // A color counts for more in a frame with few colors, since that frame is cheaper to serve.
  const auto share = [](const Demand& demand) {
    return (demand.frames << 16) / (demand.colors.size() + 1);
  };
  std::unordered_map<Pixel, Use> uses;
  for (std::size_t i = 0; i < demands_.size(); ++i) {
    for (const Pixel pixel : demands_[i].colors) {
      uses[pixel].weight += share(demands_[i]);
      uses[pixel].demands.push_back(i);
    }
  }
  using Bid = std::pair<std::uint64_t, Pixel>;
  std::priority_queue<Bid, std::vector<Bid>, std::greater<>> bids;
  for (const auto& [pixel, use] : uses) bids.emplace(use.weight, pixel);

  std::vector<bool> silent(demands_.size());
  std::vector<Pixel> backwards;
  std::size_t entries = 0;
  for (std::size_t left = uses.size(); left > 0;) {
    const Pixel pixel = bids.top().second;
    bids.pop();
    Use& use = uses[pixel];
    if (std::exchange(use.placed, true)) continue;
    const bool in_table = left-- <= kMaxColors && use.weight + backwards.size() > 0;
    if (in_table) backwards.push_back(pixel);
    for (const std::size_t i : use.demands) {
      if (silent[i]) continue;
      silent[i] = true;
      const Demand& demand = demands_[i];
      if (in_table) {
        entries = std::max(entries, demand.colors.size() + (demand.needs_spare ? 1 : 0));
      }
      for (const Pixel other : demand.colors) {
        if (other != pixel) bids.emplace(uses[other].weight -= share(demand), other);
      }
    }
  }
  ColorSet sorted;
  for (; !backwards.empty(); backwards.pop_back()) sorted.insert(backwards.back());
  return {sorted, entries};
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
