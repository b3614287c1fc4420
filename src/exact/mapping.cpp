#include "exact/mapping.hpp"

#include <bitset>

#include "format/emit.hpp"
#include "lzw/codes.hpp"

namespace gifwright {

std::uint64_t Mapping::bits_with(std::size_t codes) const {
  const std::size_t per_dictionary = lzw::codes_to_fill(min_code_size);
  return padded_table_size(local_table.size()) * sizeof(Color) * 8 +
         codes / per_dictionary * lzw::bits_of_codes(min_code_size, per_dictionary) +
         lzw::bits_of_codes(min_code_size, codes % per_dictionary);
}

std::optional<Mapping> map_to_global(std::span<const Pixel> colors, std::size_t required,
                                     Transparency transparency, const GlobalTable& global,
                                     const ImageStyle& style) {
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
    while (free < global.size() && taken[free]) ++free;
    if (free == global.size()) return std::nullopt;
    mapping.transparent_index = static_cast<std::uint8_t>(free);
    if (transparency == Transparency::used) symbols = std::max(symbols, free + 1);
  }
  mapping.min_code_size = style.min_code_size(symbols, global.size());
  for (std::size_t i = 0; i < colors.size(); ++i) {
    const std::optional<std::uint8_t> index = global.colors.find(colors[i]);
    const bool usable = index && *index < lzw::clear_code(mapping.min_code_size);
    mapping.indices[i] = usable ? *index : mapping.transparent_index.value_or(0);
  }
  return mapping;
}

std::optional<Mapping> map_to_local(std::span<const Pixel> colors, std::size_t required,
                                    Transparency transparency, const ImageStyle& style) {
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
      style.min_code_size(listed + (transparency == Transparency::used ? 1 : 0), listed + spare);
  return mapping;
}

}  // namespace gifwright
