#include "clip/noticing.hpp"

#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// A pixel that is off by more is noticed. A key frame moves the edges of text by up to about 50.
constexpr int kNoisyContrast = 72;
constexpr int kCleanContrast = 24;
/// A block is noticed if its mean moves by more. A codec keeps means within 2 or 3.
constexpr int kMeanContrast = 5;

}  // namespace

NoticedChange::NoticedChange(const ImageView& before, const ImageView& after, const Rect& area,
                             bool is_noisy) {
  for (std::uint32_t y = area.top / kBlockSide * kBlockSide; y < area.bottom(); y += kBlockSide) {
    for (std::uint32_t x = area.left / kBlockSide * kBlockSide; x < area.right(); x += kBlockSide) {
      compare(before, after, intersect({x, y, kBlockSide, kBlockSide}, rect_of(after)),
              is_noisy ? kNoisyContrast : kCleanContrast);
    }
  }
}

void NoticedChange::compare(const ImageView& before, const ImageView& after, const Rect& block,
                            int contrast) {
  std::array<int, 3> sums{};
  const std::size_t offset = block.left * sizeof(Pixel);
  for (std::uint32_t y = block.top; y < block.bottom(); ++y) {
    if (std::memcmp(before.row(y) + offset, after.row(y) + offset, block.width * sizeof(Pixel)) ==
        0)
      continue;
    for (std::uint32_t x = block.left; x < block.right(); ++x) {
      const Pixel old = pixel_at(before, x, y);
      const Pixel now = pixel_at(after, x, y);
      const int off = difference(now, old);
      for (unsigned i = 0; off != 0 && i < sums.size(); ++i)
        sums[i] += channel(now, i) - channel(old, i);
      if (off <= contrast) continue;
      sharp = unite(sharp, {x, y, 1, 1});
      ++sharp_pixels;
    }
  }
  // A sliver at the picture's edge has too few pixels for its noise to cancel, so every block is
  // held to the sum of a whole one.
  constexpr int kMostSum = kMeanContrast * kBlockSide * kBlockSide;
  if (std::ranges::any_of(sums, [](int sum) { return std::abs(sum) > kMostSum; }))
    faint = unite(faint, block);
}

}  // namespace gifwright
