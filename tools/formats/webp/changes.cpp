#include "formats/webp/changes.hpp"

#include <array>
#include <set>

#include "formats/blending.hpp"

namespace gifwright::tools {
namespace {

/// A hole is one of VP8's macroblocks, which then costs next to nothing.
constexpr std::uint32_t kHoleSide = 16;
/// A decoder smooths across the edges of blocks whatever their alpha. So a hole keeps its true
/// colors this far from a block that is drawn, or else that block would get a visible outline.
constexpr std::uint32_t kHoleRim = 4;
/// Holes need a chunk of alpha, which fewer than this share of them does not pay for.
constexpr double kLeastShareOfHoles = 0.05;
/// Quality 75 passes over changes of two levels, well below the error of its coding. Twice as many
/// saved up to 3% on five GIFs, and would show a slow fade in steps.
constexpr double kQualityPerLevelOfTolerance = 10;

/// The top left corners of macroblocks.
using BlockCorners = std::set<std::pair<std::uint32_t, std::uint32_t>>;

/// Gives `area` its mean color, which is the cheapest to code, and no alpha.
void flatten(Picture& picture, const Rect& area) {
  if (area.empty()) return;
  std::array<std::uint64_t, 3> sums{};
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    for (const Pixel pixel : std::span(picture.at(area.left, y), area.width)) {
      for (unsigned i = 0; i < 3; ++i) sums[i] += channel(pixel, i);
    }
  }
  Pixel mean = 0;
  for (unsigned i = 0; i < 3; ++i) mean |= static_cast<Pixel>(sums[i] / area.area()) << 8 * i;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y)
    std::fill_n(picture.at(area.left, y), area.width, mean);
}

/// The macroblocks of `rect` in which `moved` is all clear.
BlockCorners still_blocks(const Picture& moved, const Rect& rect) {
  BlockCorners blocks;
  for (std::uint32_t y = rect.top; y < rect.bottom(); y += kHoleSide) {
    for (std::uint32_t x = rect.left; x < rect.right(); x += kHoleSide) {
      const Rect block = intersect({x, y, kHoleSide, kHoleSide}, rect);
      const Rect within{x - moved.rect().left, y - moved.rect().top, block.width, block.height};
      if (all_pixels(part_of(moved.view(), within), [](Pixel one) { return one == kTransparent; }))
        blocks.emplace(x, y);
    }
  }
  return blocks;
}

void make_holes(Picture& picture, const BlockCorners& holes) {
  const Rect& rect = picture.rect();
  // Beyond the top or left of the canvas a coordinate wraps around, and so is outside too.
  const auto rim_towards = [&](std::uint32_t x, std::uint32_t y) {
    const bool is_inside = x >= rect.left && x < rect.right() && y >= rect.top && y < rect.bottom();
    return is_inside && !holes.contains({x, y}) ? kHoleRim : 0;
  };
  for (const auto& [x, y] : holes) {
    const Rect block = intersect({x, y, kHoleSide, kHoleSide}, rect);
    for (std::uint32_t row = y; row < block.bottom(); ++row) {
      for (Pixel& pixel : std::span(picture.at(x, row), block.width)) pixel &= ~kOpaqueBlack;
    }
    const std::uint32_t left = rim_towards(x - kHoleSide, y);
    const std::uint32_t top = rim_towards(x, y - kHoleSide);
    flatten(picture, intersect({x + left, y + top, kHoleSide - left - rim_towards(x + kHoleSide, y),
                                kHoleSide - top - rim_towards(x, y + kHoleSide)},
                               block));
  }
}

}  // namespace

std::optional<Picture> sparse_version(const Picture& image, const Picture& shown) {
  const Picture before = shown.cut(image.rect());
  if (!can_blend(before.pixels(), image.pixels())) return std::nullopt;
  Picture after = image.cut(image.rect());
  make_sparse(before.pixels(), after.pixels());
  return after;
}

LossyChanges::LossyChanges(double quality)
    : tolerance_(static_cast<int>((100 - quality) / kQualityPerLevelOfTolerance)) {}

LossyImage LossyChanges::next(const Picture& image) {
  const Rect& area = image.rect();
  if (settled_.rect().empty()) {
    settled_ = image.cut(area);
    return {image.cut(area), false};
  }
  Picture moved = Picture::transparent(area);
  Rect rect;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      const Pixel pixel = *image.at(x, y);
      Pixel& settled = *settled_.at(x, y);
      if (pixel == settled) continue;
      if (alpha(pixel) == alpha(settled) && difference(pixel, settled) <= tolerance_) continue;
      settled = pixel;
      *moved.at(x, y) = kOpaqueBlack;
      rect = unite(rect, {x, y, 1, 1});
    }
  }
  if (rect.empty()) return {{}, true};
  rect = with_even_corner(rect);
  Picture picture = image.cut(rect);
  if (!is_opaque(picture.view())) return {std::move(picture), false};
  const BlockCorners holes = still_blocks(moved, rect);
  const auto hole_pixels = static_cast<double>(holes.size() * kHoleSide * kHoleSide);
  if (hole_pixels < kLeastShareOfHoles * static_cast<double>(rect.area()))
    return {std::move(picture), false};
  make_holes(picture, holes);
  return {std::move(picture), true};
}

}  // namespace gifwright::tools
