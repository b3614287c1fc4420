#pragma once

#include <array>
#include <vector>

#include "color/palette.hpp"
#include "lossy/cost_kernels.hpp"
#include "lossy/goals.hpp"
#include "lossy/tuning.hpp"
#include "lzw/codes.hpp"

namespace gifwright {

/// What all bands of a frame share. Symbols are ranks in the palette, and the one after the last
/// rank, if `can_keep`, is transparent.
struct SearchJob {
  [[nodiscard]] std::span<const Rect> runs_in(const Rect& band) const {
    return {std::ranges::lower_bound(runs, band.top, {}, &Rect::top),
            std::ranges::lower_bound(runs, band.bottom(), {}, &Rect::top)};
  }

  const Goals& goals;
  const Picture& canvas;
  std::span<const Rect> runs;  ///< The pixels to search. The gaps between them are transparent.
  const Palette& palette;
  const Tuning& tuning;
  bool can_keep;
  unsigned min_code_size;
  lzw::WhenFull when_full;
};

/// What the pixels that took each symbol ask for. Its mean is a better color for them.
using Centroids = std::array<ToneSum, kMaxColors>;

/// The ways of writing a pixel that are worth trying, and their costs. Or else a whole gap.
struct PixelChoices {
  Tone goal;
  Tone shown;  ///< What the canvas has.
  WindowCosts window;
  std::uint32_t first;  ///< The rank of the window's first color.
  float keep_cost;      ///< Infinite if transparent is no choice.
  Sensitivity sensitivity;
  std::uint32_t gap;  ///< Above 0, it stands for so many pixels, and has no other member.
};

/// The pixels of a band on their way through the search. It weighs their choices ahead of the
/// strings, and diffuses the errors of those that are written.
class PixelQueue {
 public:
  void start(const SearchJob& job, const Rect& band);

  /// Those that are weighed and not yet written. They stay in place until commit().
  [[nodiscard]] const PixelChoices* begin() const { return &pixels_[begin_]; }
  [[nodiscard]] const PixelChoices* end() const { return &pixels_[end_]; }

  /// Weighs at least one more. `likely` is the symbol that the last in the queue will probably get.
  void extend(std::uint8_t likely);
  /// Writes the first pixels as these symbols.
  void commit(std::span<const std::uint8_t> symbols, Centroids& centroids);

 private:
  void begin_run();
  void weigh_one(Tone left);
  void weigh(const Batch& batch);
  [[nodiscard]] Batch next_batch(std::size_t size, float pull_factor) const;
  void find_colors(PixelChoices& pixel, std::size_t i) const;
  void fix_choices(PixelChoices& pixel, bool can_keep);
  [[nodiscard]] Tone error_of(const PixelChoices& pixel, Tone diffused, std::uint8_t symbol) const;

  const CostKernels& kernels_ = cost_kernels();
  const SearchJob* job_ = nullptr;
  Rect band_;
  float reach_ = 0;
  float keep_bonus_ = 0;
  Diffusion in_texture_;
  Diffusion to_slopes_;  // What a smoothness of 1 adds to that.
  std::array<float, kMaxColors> spacings_{};
  Tone pin_{};  // The last pinned color, and its rank.
  std::uint32_t pin_rank_ = 0;

  Targets targets_{};
  Buffer<PixelChoices> pixels_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::span<const Rect> runs_;  // Those of the band that are not begun.
  std::uint32_t next_x_ = 0;    // Where the pixel at `end_` is, from the band's corner.
  std::uint32_t next_y_ = 0;
  std::uint32_t run_left_ = 0;  // The pixels from there to the end of the run.
  Tone likely_left_{};  // The error that was thought to stand left of the last that was weighed.

  std::uint32_t x_ = 0;         // Of the pixel at `begin_`.
  std::array<Tone, 2> left_{};  // The errors of the two before it in its row, the nearer first.
  std::vector<Tone> above_;  // By column + 1: the error that reaches it from the last row written.
  SpanMap<std::uint32_t>
      rows_below_;  // For each span of `above_`, the row that its errors are for.
};

}  // namespace gifwright
