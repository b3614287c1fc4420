// The inner loops of the conversion from YCbCr. Every target gives the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/cpu.hpp"
#include "base/picture.hpp"

namespace gifwright::tools {

struct YcbcrWeights {
  static constexpr double kOne = 1 << 13;

  std::int16_t black;  ///< The luma of black.
  std::int16_t luma;
  std::array<std::array<std::int16_t, 2>, 3> chroma;  ///< Of Cb and Cr, in red, green and blue.
};

/// The samples for one row of pixels.
struct YcbcrRow {
  /// So many samples of chroma must be there before the first and after the last.
  static constexpr std::uint32_t kReach = 2;

  const std::uint8_t* luma;
  const std::uint8_t* alpha;
  std::array<const std::int16_t*, 2> chroma;  ///< From mix_lines(), one for each two pixels.
};

struct YcbcrKernels {
  /// Scales chroma up in height. The row of pixels lies a quarter of the way from the second of the
  /// four lines to the third.
  void (*mix_lines)(std::int16_t* to, const std::array<const std::uint8_t*, 4>& lines,
                    std::size_t count);
  /// Scales chroma up in width, and makes so many pairs of pixels.
  void (*to_rgba)(Pixel* to, const YcbcrRow& row, const YcbcrWeights& weights, std::size_t pairs);
};

const YcbcrKernels& ycbcr_kernels(Target target = best_target());

}  // namespace gifwright::tools
