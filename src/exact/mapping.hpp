// Gives each color of an exact frame its index in a color table.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "frame/global_table.hpp"

namespace gifwright {

/// The color table that one frame is written with, and where the frame's colors are in it.
struct Mapping {
  std::vector<Color> local_table;
  std::optional<std::uint8_t> transparent_index;
  unsigned min_code_size = 2;
  /// The index of each color, by its number in the frame. An optional color that is not in the
  /// table gets the transparent index.
  std::array<std::uint8_t, kMaxColors> indices{};

  /// The size of the local table, and of a parse of about this many codes.
  [[nodiscard]] std::uint64_t bits_with(std::size_t codes) const;
};

enum class Transparency : std::uint8_t {
  none,
  declared,  ///< No pixel has the index, but the control block names one.
  used,
};

/// The first `required` of `colors` must be in the table, and the others are added if there is
/// room. Returns nothing if the required ones do not fit.
std::optional<Mapping> map_to_global(std::span<const Pixel> colors, std::size_t required,
                                     Transparency transparency, const GlobalTable& global,
                                     const ImageStyle& style);
std::optional<Mapping> map_to_local(std::span<const Pixel> colors, std::size_t required,
                                    Transparency transparency, const ImageStyle& style);

}  // namespace gifwright
