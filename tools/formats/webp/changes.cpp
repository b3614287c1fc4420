#include "formats/webp/changes.hpp"

#include <array>
#include <vector>

namespace gifwright::tools {
namespace {

/// A hole is one of VP8's macroblocks, which then costs next to nothing.
constexpr std::uint32_t kHoleSide = 16;
/// Holes need a chunk of alpha, which fewer than this share of them does not pay for.
constexpr double kLeastShareOfHoles = 0.05;
/// Quality 75 passes over changes of two levels, well below the error of its coding. Twice as many
/// saved up to 3% on five GIFs, and would show a slow fade in steps.
constexpr double kQualityPerLevelOfTolerance = 10;

/// Makes `area` clear. It keeps its mean color, since a decoder mixes the colors of neighbors
/// whatever their alpha.
void make_hole(Picture& picture, const Rect& area) {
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
std::vector<Rect> still_blocks(const Picture& moved, const Rect& rect) {
  std::vector<Rect> blocks;
  for (std::uint32_t y = rect.top; y < rect.bottom(); y += kHoleSide) {
    for (std::uint32_t x = rect.left; x < rect.right(); x += kHoleSide) {
      const Rect block = intersect({x, y, kHoleSide, kHoleSide}, rect);
      const Rect within{x - moved.rect().left, y - moved.rect().top, block.width, block.height};
      if (all_pixels(part_of(moved.view(), within), [](Pixel one) { return one == kTransparent; }))
        blocks.push_back(block);
    }
  }
  return blocks;
}

}  // namespace

Rect differing_part(const ImageView& a, const ImageView& b, const Rect& area) {
  Rect found;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto differs = [&](std::uint32_t x) { return pixel_at(a, x, y) != pixel_at(b, x, y); };
    std::uint32_t left = area.left;
    std::uint32_t right = area.right();
    while (left < right && !differs(left)) ++left;
    while (left < right && !differs(right - 1)) --right;
    found = unite(found, {left, y, right - left, 1});
  }
  return found;
}

std::optional<Picture> sparse_version(const Picture& image, const Picture& shown) {
  Picture sparse = shown.cut(image.rect());
  for (std::size_t i = 0; Pixel & pixel : sparse.pixels()) {
    const Pixel wanted = image.pixels()[i++];
    if (wanted != pixel && wanted < kOpaqueBlack) return std::nullopt;
    pixel = wanted == pixel ? kTransparent : wanted;
  }
  return sparse;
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
  const std::vector holes = still_blocks(moved, rect);
  const auto hole_pixels = static_cast<double>(holes.size() * kHoleSide * kHoleSide);
  if (hole_pixels < kLeastShareOfHoles * static_cast<double>(rect.area()))
    return {std::move(picture), false};
  for (const Rect& hole : holes) make_hole(picture, hole);
  return {std::move(picture), true};
}

}  // namespace gifwright::tools
