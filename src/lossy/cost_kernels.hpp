// The inner loops of the lossy search: what each way of writing a pixel costs. Every target gives
// the same bits.
#pragma once

#include "color/kernels.hpp"
#include "lossy/goal.hpp"

namespace gifwright {

/// Neighbors in a row, and what draws them away from their goals.
struct Batch {
  static constexpr std::size_t kMaxSize = 64;

  const Goal* goals;
  const Pixel* canvas;
  const float* errors;  ///< A Tone for each: the error that is diffused to it.
  Tone pull_in_texture;
  Tone pull_on_slopes;
  float luma_offset;     ///< Of ordered dither.
  float keep_surcharge;  ///< Infinite if the frame has no transparent index.
  std::size_t size;
};

/// What each pixel of a batch wants, in planes.
struct Targets {
  using Plane = std::array<float, Batch::kMaxSize>;

  [[nodiscard]] Tone tone(std::size_t i) const {
    return Tone{luma[i], red_green[i], blue_yellow[i], 0};
  }

  Plane luma;
  Plane red_green;
  Plane blue_yellow;
  Plane weight;
  Plane hue;
  Plane keep_cost;                               ///< Infinite if transparent is no choice.
  std::array<float, 4 * Batch::kMaxSize> goal;   ///< A Tone for each.
  std::array<float, 4 * Batch::kMaxSize> shown;  ///< The same of the canvas.
};

struct WindowCosts {
  std::array<float, kWindow> costs;
  float least;          ///< Of those and the cost of keeping.
  std::uint32_t close;  ///< Bit i: color i costs at most `reach` more.
};

struct CostKernels {
  void (*aim)(Targets& to, const Batch& batch);
  /// Prices each of the kWindow colors at `planes` for the i-th pixel.
  void (*price)(WindowCosts& to, const float* planes, const Targets& targets, std::size_t i,
                float reach);
};

const CostKernels& cost_kernels(Target target = best_target());

}  // namespace gifwright
