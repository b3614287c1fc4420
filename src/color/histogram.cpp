#include "color/histogram.hpp"

#include <bit>
#include <utility>

namespace gifwright {

Histogram::Histogram(std::size_t max_cells, unsigned dropped_bits)
    : max_cells_(max_cells), slots_(4 * std::bit_ceil(max_cells)) {
  cells_.reserve(max_cells);
  while (dropped_bits_ < dropped_bits) drop_bit();
}

std::size_t Histogram::find(Pixel pixel) {
  while (cells_.size() == max_cells_) coarsen();
  last_key_ = pixel & mask_;
  return cell_for(last_key_);
}

std::size_t Histogram::cell_for(Pixel key) {
  const std::size_t wrap = slots_.size() - 1;
  std::size_t slot = key * 0x9E3779B97F4A7C15 >> 40 & wrap;
  while (slots_[slot] != 0 && cells_[slots_[slot] - 1].key != key) slot = (slot + 1) & wrap;
  if (slots_[slot] == 0) {
    cells_.push_back({{}, 0, key});
    slots_[slot] = static_cast<std::uint16_t>(cells_.size());
  }
  return slots_[slot] - 1U;
}

void Histogram::drop_bit() {
  // Blue goes first, and green last, in the order of how little their bits show.
  constexpr std::array kShifts{16U, 0U, 8U};
  mask_ &= ~(Pixel{1} << (kShifts[dropped_bits_ % 3] + dropped_bits_ / 3));
  ++dropped_bits_;
}

void Histogram::coarsen() {
  drop_bit();
  const std::vector<Cell> fine = cells_;
  cells_.clear();
  std::ranges::fill(slots_, 0);
  for (const Cell& cell : fine) {
    Cell& coarse = cells_[cell_for(cell.key & mask_)];
    coarse.sum.add(cell.sum);
    coarse.pixels += cell.pixels;
  }
}

std::vector<Sample> Histogram::samples() const {
  std::vector<Sample> samples;
  samples.reserve(cells_.size());
  for (const Cell& cell : cells_) {
    samples.push_back({cell.sum.mean(), cell.sum.weight(), static_cast<float>(cell.pixels)});
  }
  return samples;
}

}  // namespace gifwright
