#include "formats/blending.hpp"

#include <algorithm>
#include <cstring>

namespace gifwright::tools {

Rect differing_part(const ImageView& a, const ImageView& b, const Rect& area) {
  Rect bounds;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto equal = [&](std::uint32_t from, std::uint32_t to) {
      return std::memcmp(a.row(y) + from * sizeof(Pixel), b.row(y) + from * sizeof(Pixel),
                         (to - from) * sizeof(Pixel)) == 0;
    };
    if (equal(area.left, area.right())) continue;
    // Columns that the bounds already cover need no closer look.
    std::uint32_t left = area.left;
    std::uint32_t right = area.right();
    if (!bounds.empty() && equal(left, bounds.left)) {
      left = bounds.left;
    } else {
      while (equal(left, left + 1)) ++left;
    }
    if (!bounds.empty() && equal(bounds.right(), right)) {
      right = bounds.right();
    } else {
      while (equal(right - 1, right)) --right;
    }
    bounds = unite(bounds, {left, y, right - left, 1});
  }
  return bounds;
}

bool can_blend(std::span<const Pixel> before, std::span<const Pixel> after) {
  Pixel alphas = kOpaqueBlack;
  for (std::size_t i = 0; i < after.size(); ++i)
    alphas &= before[i] == after[i] ? kOpaqueBlack : after[i];
  return alphas == kOpaqueBlack;
}

void make_sparse(std::span<const Pixel> before, std::span<Pixel> after) {
  std::ranges::transform(before, after, after.begin(),
                         [](Pixel old, Pixel wanted) { return sparse(old, wanted); });
}

}  // namespace gifwright::tools
