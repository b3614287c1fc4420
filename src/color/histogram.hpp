#pragma once

#include <cstdint>
#include <vector>

#include "color/tone.hpp"

namespace gifwright {

/// Colors and how much they matter.
struct Sample {
  Tone tone;
  float weight;
  float pixels;
};

/// Sums up pixels by color. It tells all colors apart while it can, and drops their low bits one
/// by one when it would outgrow its cells. A cell stands for the mean of its pixels.
class Histogram {
 public:
  /// At most 32,768 cells. It starts without so many low bits.
  explicit Histogram(std::size_t max_cells, unsigned dropped_bits = 0);

  /// `pixel` picks the cell, and `tone` is near it. The weight is above 0, and is that of
  /// all `count` pixels together.
  void add(Pixel pixel, Tone tone, float weight, std::uint32_t count = 1) {
    if ((pixel & mask_) != last_key_) last_ = find(pixel);
    cells_[last_].sum.add(tone, weight);
    cells_[last_].pixels += count;
  }

  [[nodiscard]] std::vector<Sample> samples() const;
  [[nodiscard]] unsigned dropped_bits() const { return dropped_bits_; }

 private:
  struct Cell {
    ToneSum sum;
    std::uint64_t pixels;
    Pixel key;
  };

  std::size_t find(Pixel pixel);
  std::size_t cell_for(Pixel key);
  void drop_bit();
  void coarsen();

  std::size_t max_cells_;
  unsigned dropped_bits_ = 0;
  Pixel mask_ = ~Pixel{0};
  Pixel last_key_ = kTransparent;
  std::size_t last_ = 0;
  std::vector<Cell> cells_;
  std::vector<std::uint16_t> slots_;  // A cell's index + 1, or 0.
};

}  // namespace gifwright
