// Choosing color tables for frames that are stored exactly.
#pragma once

#include <array>
#include <optional>

#include <vector>

#include "color/color_set.hpp"

namespace gifwright {

/// The file's global color table.
struct GlobalTable {
  GlobalTable() = default;
  /// `entries` may exceed the colors, to leave one for a transparent index.
  GlobalTable(const ColorSet& set, std::size_t entries);

  [[nodiscard]] std::vector<Color> padded_colors() const;

  ColorSet colors;
  std::size_t size = 0;  ///< As stored: a power of two.
};

/// Picks a global table from the colors that frames use.
class TableSurvey {
 public:
  /// `needs_spare` if the frame is likely to want a transparent index.
  void add(const ColorSet& frame, bool needs_spare);

  /// The colors that the most frames use come first, so that frames with few colors can take a
  /// smaller minimum code size.
  [[nodiscard]] GlobalTable result() const;

 private:
  /// A set of colors, and how many frames have just that.
  struct Demand {
    std::vector<Pixel> colors;
    bool needs_spare;
    std::uint64_t frames;
  };

  std::vector<Demand> demands_;
  std::uint64_t frames_ = 0;
  std::uint64_t stride_ = 1;  // In a long animation, only every so many frames are noted.
};

/// The table that one frame is written with, and where the frame's colors are in it.
struct Mapping {
  std::vector<Color> local_table;
  std::optional<std::uint8_t> transparent_index;
  unsigned min_code_size = 2;
  /// By a color's number in the frame. An optional color that is left out maps to transparent.
  std::array<std::uint8_t, kMaxColors> indices{};

  /// The size of the table, and of a parse of about this many codes.
  [[nodiscard]] std::uint64_t bits_with(std::size_t codes) const;
};

enum class Transparency : std::uint8_t {
  none,
  declared,  ///< No pixel has the index, but the control block names one.
  used,
};

/// The first `required` of `colors` must be in the table, and the others are welcome.
/// Nothing if they do not fit.
std::optional<Mapping> map_to_global(std::span<const Pixel> colors, std::size_t required,
                                     Transparency transparency, const GlobalTable& global);
std::optional<Mapping> map_to_local(std::span<const Pixel> colors, std::size_t required,
                                    Transparency transparency);

}  // namespace gifwright
