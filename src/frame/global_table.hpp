#pragma once

#include <vector>

#include "color/color_set.hpp"
#include "frame/coded_image.hpp"

namespace gifwright {

/// The file's global color table.
struct GlobalTable {
  GlobalTable() = default;
  /// `count` may exceed the colors, to leave an entry for a transparent index.
  GlobalTable(const ColorSet& set, std::size_t count);
  /// Each color keeps its index, even after one that is there twice, and `more` follow them.
  static GlobalTable in_order(std::span<const Color> order, const ColorSet& more, bool needs_spare);
  /// Makes the image's local table the global one. Its transparent index, if any, must be last.
  static GlobalTable taken_from(CodedImage& image);

  [[nodiscard]] std::size_t size() const { return entries.size(); }

  ColorSet colors;             ///< Those that frames may use, numbered by their indices.
  std::vector<Color> entries;  ///< As stored: a power of two of them.
  bool keeps_indices = false;  ///< Frames use it even where a local table would be smaller.
};

/// Picks a global table from the colors that frames use.
class TableSurvey {
 public:
  /// Set `needs_spare` if the frame is likely to want a transparent index.
  void add(const ColorSet& frame, bool needs_spare, const Rect& changed);

  /// The colors that frames use over the most area come first, so that frames with few colors can
  /// take a smaller minimum code size.
  [[nodiscard]] GlobalTable result() const;

 private:
  /// A set of colors, and the weight of the frames that use exactly that set.
  struct ColorUse {
    std::vector<Pixel> colors;
    bool needs_spare;
    std::uint64_t weight;
  };

  std::vector<ColorUse> uses_;
  std::uint64_t frames_ = 0;
  std::uint64_t stride_ = 1;  // In a long animation, only every so many frames are noted.
};

}  // namespace gifwright
