#pragma once

#include <cstdlib>

#include "base/picture.hpp"

namespace gifwright::test {

/// The largest difference in any channel.
inline int color_gap(Pixel pixel, Color wanted) {
  const Color got = to_color(pixel);
  return std::max({std::abs(got.red - wanted.red), std::abs(got.green - wanted.green),
                   std::abs(got.blue - wanted.blue)});
}

}  // namespace gifwright::test
