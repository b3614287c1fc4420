#include "transform/borders.hpp"

#include <array>
#include <optional>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

enum class Edge : std::uint8_t { top, bottom, left, right };

/// How far the pixels of a line are from one color.
struct Departure {
  int most = 0;
  double mean = 0;

  [[nodiscard]] bool is_within(const Departure& bound) const {
    return most <= bound.most && mean <= bound.mean;
  }
};

constexpr Departure kPlainLine{8, 1};
constexpr Departure kNoisyLine{48, 5};
/// A codec lets the picture ring and bleed into the border, as far as the block that holds their
/// edge reaches. Such lines depart at most so far, and by this share of what the picture's first
/// line does.
constexpr std::uint32_t kMostRingingLines = 16;
constexpr Departure kRingingLine{128, 24};
constexpr double kMostRingingShare = 0.4;
/// Where a video with bars gets bars again, the two blacks often differ, by 16 levels as a rule.
constexpr int kLightestBlack = 32;

constexpr std::array kEdges{Edge::top, Edge::bottom, Edge::left, Edge::right};

Rect without_line(Rect rect, Edge edge) {
  rect.top += edge == Edge::top ? 1 : 0;
  rect.left += edge == Edge::left ? 1 : 0;
  --(edge <= Edge::bottom ? rect.height : rect.width);
  return rect;
}

ImageView outermost_line(const ImageView& picture, const Rect& rect, Edge edge) {
  return part_of(
      picture,
      edge <= Edge::bottom
          ? Rect{rect.left, edge == Edge::top ? rect.top : rect.bottom() - 1, rect.width, 1}
          : Rect{edge == Edge::left ? rect.left : rect.right() - 1, rect.top, 1, rect.height});
}

Departure departure_of(const ImageView& line, Pixel color) {
  int most = 0;
  std::uint64_t sum = 0;
  all_pixels(line, [&](Pixel pixel) {
    const int off = difference(pixel, color);
    most = std::max(most, off);
    sum += off;
    return true;
  });
  return {most, static_cast<double>(sum) / static_cast<double>(rect_of(line).area())};
}

bool is_black(Pixel pixel) { return difference(pixel, kOpaqueBlack) <= kLightestBlack; }

Pixel median_pixel(const ImageView& line) {
  Picture copy = picture_of(line);
  const std::span pixels = copy.pixels();
  const auto middle = pixels.begin() + std::ssize(pixels) / 2;
  std::ranges::nth_element(pixels, middle, {}, [](Pixel p) { return difference(p, kOpaqueBlack); });
  return *middle;
}

/// Takes the border off one picture, side by side.
class BorderPeeler {
 public:
  BorderPeeler(const ImageView& picture, bool is_noisy)
      : picture_(picture), bound_(is_noisy ? kNoisyLine : kPlainLine), rest_(rect_of(picture)) {}

  [[nodiscard]] const Rect& rest() const { return rest_; }

  void peel(Edge edge, Pixel color) {
    for (; !rest_.empty() && departure_of(line(rest_, edge), color).is_within(bound_);
         rest_ = without_line(rest_, edge)) {
      colors_[static_cast<std::size_t>(edge)] = color;
    }
  }

  void peel_second_black(Edge edge) {
    const auto was_black = [](std::optional<Pixel> color) { return color && is_black(*color); };
    if (rest_.empty() || std::ranges::none_of(colors_, was_black)) return;
    if (const Pixel color = median_pixel(line(rest_, edge)); is_black(color)) peel(edge, color);
  }

  /// Goes on to where the picture begins with a sudden step, if all lines before it are faint.
  void peel_ringing(Edge edge) {
    const std::optional color = colors_[static_cast<std::size_t>(edge)];
    double ringing = 0;
    Rect inner = rest_;
    for (std::uint32_t lines = 0; color && lines <= kMostRingingLines && !inner.empty(); ++lines) {
      const Departure own = departure_of(line(inner, edge), *color);
      if (lines > 0 && ringing <= kMostRingingShare * own.mean && own.mean > kRingingLine.mean / 2)
        rest_ = inner;
      if (!own.is_within(kRingingLine)) return;
      ringing = std::max(ringing, own.mean);
      inner = without_line(inner, edge);
    }
  }

 private:
  [[nodiscard]] ImageView line(const Rect& rect, Edge edge) const {
    return outermost_line(picture_, rect, edge);
  }

  ImageView picture_;
  Departure bound_;
  Rect rest_;
  std::array<std::optional<Pixel>, kEdges.size()> colors_;  // Of the sides that have a border.
};

}  // namespace

Rect without_border(const ImageView& picture, bool is_noisy) {
  const Pixel first = pixel_at(picture, 0, 0);
  const Pixel last = pixel_at(picture, picture.width - 1, picture.height - 1);
  BorderPeeler peeler(picture, is_noisy);
  for (const Edge edge : kEdges)
    peeler.peel(edge, edge == Edge::top || edge == Edge::left ? first : last);
  // Two plain halves are a picture, and no border.
  if (peeler.rest().empty() && difference(first, last) > (is_noisy ? kNoisyLine : kPlainLine).most)
    return rect_of(picture);
  // Bars lie on some of the sides. A second black that goes all around is a dark window's
  // background.
  BorderPeeler further = peeler;
  for (const Edge edge : kEdges) further.peel_second_black(edge);
  const Rect& outer = peeler.rest();
  const Rect& inner = further.rest();
  const bool goes_around = inner.left > outer.left && inner.top > outer.top &&
                           inner.right() < outer.right() && inner.bottom() < outer.bottom();
  if (!goes_around) peeler = further;
  if (is_noisy) {
    for (const Edge edge : kEdges) peeler.peel_ringing(edge);
  }
  return peeler.rest();
}

}  // namespace gifwright
