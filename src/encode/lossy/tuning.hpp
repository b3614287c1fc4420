#pragma once

#include <gifwright/encoder.hpp>

#include <cstddef>

#include "color/tone.hpp"

namespace gifwright {

/// What the lossy encoder trades, for one quality and effort.
struct Tuning {
  explicit Tuning(const EncoderOptions& options);

  /// The quality knob: the weighted squared error that one more pixel in a string is worth.
  float price;
  float noise;     ///< A pixel that changes by less than this squared distance stays the same.
  Tone diffusion;  ///< The share of a pixel's error that is handed on to its neighbors.
  bool ordered;
  std::size_t beam;  ///< How many strings are followed at once.
  std::size_t histogram_cells;
  unsigned palette_rounds;
  unsigned passes;  ///< Of the search, each with the colors that the one before settled on.
};

}  // namespace gifwright
