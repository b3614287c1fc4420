#pragma once

#include <algorithm>
#include <cstdint>

namespace gifwright::tools {

/// A color space by the code points of ITU-T H.273, which video and PNG's cICP chunk use.
struct CodePoints {
  static constexpr std::uint8_t kPq = 16;
  static constexpr std::uint8_t kHlg = 18;

  std::uint8_t primaries = 1;
  std::uint8_t transfer = 13;
  bool full_range = true;
  double peak_nits = 0;  ///< The brightest light that PQ says it holds, or 0.

  [[nodiscard]] bool is_hdr() const { return transfer == kPq || transfer == kHlg; }
  /// From a sample to the signal that it stands for, both from 0 to 1.
  [[nodiscard]] double signal(double sample) const {
    return full_range ? sample : std::clamp((sample * 255 - 16) / 219, 0.0, 1.0);
  }
};

}  // namespace gifwright::tools
