#pragma once

#include <gifwright/encoder.hpp>

#include <vector>

#include "color/palette.hpp"

namespace gifwright {

/// Gives enlarged pixel art the colors of a palette. The coder would do that pixel by pixel, and
/// its dither would speckle the blocks. Here each block takes one color, and a dither that is asked
/// for works on whole blocks, as if it had come before the enlarging.
class BlockColors {
 public:
  /// `colors` is not empty. Dither::automatic is none.
  BlockColors(std::vector<Color> colors, Dither dither)
      : colors_(std::move(colors)), palette_(colors_), dither_(dither) {}

  /// Changes the part of `picture` that lies in `placed`. That is the place on the canvas of
  /// `blocks.width` by `blocks.height` blocks.
  void apply(Picture& picture, const Rect& placed, const Rect& blocks) const;

 private:
  std::vector<Color> colors_;
  Palette palette_;
  Dither dither_;
};

}  // namespace gifwright
