#include "transform/borders.hpp"

#include "base/pixels.hpp"

namespace gifwright {
namespace {

enum class Edge : std::uint8_t { top, bottom, left, right };

/// How far the pixels of a line are from one color.
struct Departure {
  int most = 0;
  double mean = 0;
};

constexpr Departure kPlainLine{8, 1};
constexpr Departure kNoisyLine{48, 5};
/// A video's color has half the resolution, so a quarter of the picture's first line bleeds into
/// the border's last. That one departs at most so far, and by this share of what the next does.
constexpr int kMostBleed = 96;
constexpr double kMostBleedShare = 0.4;

Rect without_line(Rect rect, Edge edge) {
  rect.top += edge == Edge::top ? 1 : 0;
  rect.left += edge == Edge::left ? 1 : 0;
  --(edge <= Edge::bottom ? rect.height : rect.width);
  return rect;
}

/// Of the outermost line of `rect`.
Departure departure_of(const ImageView& picture, const Rect& rect, Edge edge, Pixel color) {
  const Rect line =
      edge <= Edge::bottom
          ? Rect{rect.left, edge == Edge::top ? rect.top : rect.bottom() - 1, rect.width, 1}
          : Rect{edge == Edge::left ? rect.left : rect.right() - 1, rect.top, 1, rect.height};
  int most = 0;
  std::uint64_t sum = 0;
  all_pixels(part_of(picture, line), [&](Pixel pixel) {
    const int off = difference(pixel, color);
    most = std::max(most, off);
    sum += off;
    return true;
  });
  return {most, static_cast<double>(sum) / static_cast<double>(line.area())};
}

Rect without_side(const ImageView& picture, const Rect& whole, Edge edge, Pixel color,
                  bool is_noisy) {
  const Departure& bound = is_noisy ? kNoisyLine : kPlainLine;
  for (Rect rest = whole; !rest.empty(); rest = without_line(rest, edge)) {
    const Departure own = departure_of(picture, rest, edge, color);
    if (own.most <= bound.most && own.mean <= bound.mean) continue;
    const Rect inner = without_line(rest, edge);
    const bool is_bleed =
        is_noisy && rest != whole && !inner.empty() && own.most <= kMostBleed &&
        own.mean <= kMostBleedShare * departure_of(picture, inner, edge, color).mean;
    return is_bleed ? inner : rest;
  }
  return {};
}

}  // namespace

Rect without_border(const ImageView& picture, bool is_noisy) {
  const Pixel first = pixel_at(picture, 0, 0);
  const Pixel last = pixel_at(picture, picture.width - 1, picture.height - 1);
  Rect rest = rect_of(picture);
  for (const Edge edge : {Edge::top, Edge::bottom, Edge::left, Edge::right}) {
    rest = without_side(picture, rest, edge, edge == Edge::top || edge == Edge::left ? first : last,
                        is_noisy);
  }
  // Two plain halves are a picture, and no border.
  return rest.empty() && difference(first, last) > (is_noisy ? kNoisyLine : kPlainLine).most
             ? rect_of(picture)
             : rest;
}

}  // namespace gifwright
