#pragma once

#include <gifwright/encoder.hpp>

#include <bit>
#include <cstddef>

#include "color/tone.hpp"

namespace gifwright {

/// How far the search goes to make a tone out of colors that lie around it.
enum class Mixing : std::uint8_t {
  slight,    ///< Small errors are handed on, or none.
  diffused,  ///< Errors as large as the distances between colors are handed on.
  ordered,
};

/// How errors spread. The error that reaches a pixel is a blurred sum of those before it.
struct Diffusion {
  Tone pull{};  ///< The share of it that the pixel tries to make up for, in each lane.
  /// The share that it hands on with its own. Where that is more than `pull`, errors that keep one
  /// direction add up until they are mended, while those that cancel out cost no dither.
  Tone retention{};
  /// It hands on no more than this, so that what no color can make up for does not smear.
  Tone limit{};
};

/// How well a frame's color table can serve it.
struct TableStrain {
  /// From 0 for a table that has room for each color that is worth its bytes, toward 1 for a table
  /// that lacks many such colors.
  float crowding = 0;
  float error = 0;  ///< The weighted squared error that it leaves in a pixel that wants a color.
};

/// The options that the lossy coder follows at any quality.
struct TuningOptions {
  Effort effort = Effort::normal;
  Dither dither = Dither::automatic;
  bool has_palette = false;  ///< The colors are given, and not chosen for each frame.
};

/// What the lossy coder trades, for one quality and effort.
struct Tuning {
  static constexpr std::size_t kMaxBeam = 32;

  static double lambda_for(double quality);
  static double quality_for(double lambda);

  Tuning(const TuningOptions& options, double quality);

  /// A still is looked at for long and takes little time, so it gets more care than one frame of
  /// many.
  [[nodiscard]] Tuning for_a_still(Effort effort) const;

  /// For the search with a table that is under this strain.
  [[nodiscard]] Tuning for_a_table(const TableStrain& strain) const;

  /// How many of the coming frames matter.
  [[nodiscard]] std::size_t horizon() const {
    return static_cast<std::size_t>(std::bit_width(looked_at));
  }

  /// The quality knob: the weighted squared error that one more pixel in a string is worth.
  float lambda;
  float noise;         ///< A pixel that changes by less than this squared distance stays the same.
  float luma_masking;  ///< How well texture hides an error in luma, as a power of its strength.
  Mixing mixing;
  Diffusion in_texture;
  Diffusion on_slopes;  ///< Sensitivity::smoothness blends the two.
  /// When a color is refined, each of its pixels asks for its goal and this share of the error that
  /// was diffused to it. So colors move toward the hues that their areas lack.
  Tone lean{};
  /// Pixels are weighed many at once, with a guess at the errors that they hand each other.
  bool in_batches;

  /// Bit i: the i-th coming frame is looked at. It stands for those before it that are not. Four
  /// of seven do within 1% as well as all, and 15 frames would save 1% more.
  std::uint32_t looked_at;
  std::size_t beam;  ///< How many strings are followed at once, up to kMaxBeam.
  // These four are in lambdas.
  float reach;        ///< A color is tried if it costs at most this much more than a pixel's best.
  float slack;        ///< A string is dropped once it is this far behind the best.
  float good_enough;  ///< No color is looked for where the canvas costs less.
  /// A span is not searched if it costs less in the mean, and none of its pixels is in need.
  float skip_below;
  std::uint32_t most_samples;  ///< A larger frame is surveyed by about so many of its pixels.
  std::size_t histogram_cells;
  unsigned palette_rounds;
  unsigned passes;  ///< Of the search, each with the colors that the one before settled on.
};

}  // namespace gifwright
