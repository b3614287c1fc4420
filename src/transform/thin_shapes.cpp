#include "transform/thin_shapes.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// Less alpha than this may be rounding, and its color is not to be trusted.
constexpr unsigned kLeastAlpha = 4;
/// A ridge falls to at most this share of its crest on both sides. It is over a half so that lines
/// stay joined where they cross, and alpha doubles.
constexpr float kFoot = 0.6F;

/// A line counts as straight if it stays in one row for so many result pixels.
constexpr double kLeastStraightLength = 4;

constexpr std::uint32_t kCrestRadius = 2;
using CrossSection = std::array<unsigned, 2 * kCrestRadius + 1>;

bool is_crest(const CrossSection& alphas, unsigned least_sum) {
  const auto [far_before, before, own, after, far_after] = alphas;
  const unsigned higher_foot = std::max(std::min(far_before, before), std::min(after, far_after));
  return own >= before && own > after && before + own + after >= least_sum &&
         static_cast<float>(higher_foot) <= kFoot * static_cast<float>(own);
}

unsigned least_across(double scale, std::uint8_t alpha_threshold) {
  return std::max(static_cast<unsigned>(std::lround(std::min(scale, 1.0) * alpha_threshold)),
                  kLeastAlpha);
}

/// Along one axis, the source pixels whose centers lie within a result pixel's width of its center.
std::pair<std::uint32_t, std::uint32_t> sources_of(std::uint32_t at, double scale,
                                                   std::uint32_t side) {
  const auto edge = [&](double place) {
    return static_cast<std::uint32_t>(std::clamp<double>(std::round(place / scale), 0, side));
  };
  return {edge(at - 0.5), edge(at + 1.5)};
}

}  // namespace

ThinShapes::ThinShapes(const Rect& from, const Rect& to, std::uint8_t alpha_threshold)
    : scale_x_(static_cast<double>(to.width) / from.width),
      scale_y_(static_cast<double>(to.height) / from.height),
      alpha_threshold_(alpha_threshold),
      least_across_x_(least_across(scale_x_, alpha_threshold)),
      least_across_y_(least_across(scale_y_, alpha_threshold)) {}

bool ThinShapes::holds(const ImageView& source, const Picture& shrunk, std::uint32_t x,
                       std::uint32_t y) const {
  const bool is_speck = alpha(*shrunk.at(x, y)) < std::min(least_across_x_, least_across_y_) / 2;
  for (const bool is_upright : {false, true}) {
    const auto on_middle = [&](int offset, double length) {
      return on_middle_of_run(source, is_upright ? x + offset : x, is_upright ? y : y + offset,
                              is_upright, length);
    };
    // Where lines meet, their runs merge. A level or upright one is told apart by its length.
    if (on_middle(0, kLeastStraightLength) || (!is_speck && on_middle(0, 0))) return true;
    if (on_crest(shrunk, x, y, is_upright) && !on_middle(-1, 0) && !on_middle(1, 0) &&
        is_solid_near(source, x, y))
      return true;
  }
  return false;
}

bool ThinShapes::is_solid_near(const ImageView& source, std::uint32_t x, std::uint32_t y) const {
  const auto [left, right] = sources_of(x, scale_x_, source.width);
  const auto [top, bottom] = sources_of(y, scale_y_, source.height);
  return !all_pixels(part_of(source, {left, top, right - left, bottom - top}),
                     [this](Pixel pixel) { return alpha(pixel) < alpha_threshold_; });
}

/// Whether the source's column through this pixel crosses a line that is no thicker than a result
/// pixel, is more level than upright, and has its middle here. Only rows count that are solid for
/// `length` result pixels. For an upright line, the axes are swapped.
bool ThinShapes::on_middle_of_run(const ImageView& source, std::uint32_t x, std::uint32_t y,
                                  bool is_upright, double length) const {
  double scale_x = scale_x_;
  double scale_y = scale_y_;
  std::uint32_t width = source.width;
  std::uint32_t height = source.height;
  if (is_upright) {
    std::swap(x, y);
    std::swap(scale_x, scale_y);
    std::swap(width, height);
  }
  const auto center = std::min(static_cast<std::uint32_t>((x + 0.5) / scale_x), width - 1);
  const auto is_solid_for = [&](std::uint32_t row, std::uint32_t least) {
    const auto is_solid = [&](std::uint32_t column) {
      return column < width &&
             alpha(is_upright ? pixel_at(source, row, column) : pixel_at(source, column, row)) >=
                 alpha_threshold_;
    };
    std::uint32_t right = 0;
    std::uint32_t left = 0;
    while (right < least && is_solid(center + right)) ++right;
    while (right > 0 && left + right < least && is_solid(center - 1 - left)) ++left;
    return left + right >= least;
  };
  const auto counts = [&, least = std::max(static_cast<std::uint32_t>(length / scale_x), 1U)](
                          std::uint32_t row) { return row < height && is_solid_for(row, least); };
  const auto [top, bottom] = sources_of(y, scale_y, height);
  for (std::uint32_t row = top; row < bottom; ++row) {
    const std::uint32_t first = row;
    while ((row - first) * scale_y <= 1 && counts(row)) ++row;
    if (row > first && (row - first) * scale_y <= 1 && !counts(first - 1) &&
        static_cast<std::uint32_t>((first + row) * scale_y / 2) == y &&
        is_solid_for((first + row) / 2, row - first)) {
      return true;
    }
  }
  return false;
}

bool ThinShapes::on_crest(const Picture& shrunk, std::uint32_t x, std::uint32_t y,
                          bool is_upright) const {
  const Rect& rect = shrunk.rect();
  CrossSection alphas{};
  for (std::uint32_t i = 0; i < alphas.size(); ++i) {
    const std::uint32_t column = is_upright ? x + i - kCrestRadius : x;
    const std::uint32_t row = is_upright ? y : y + i - kCrestRadius;
    if (column < rect.width && row < rect.height) alphas[i] = alpha(*shrunk.at(column, row));
  }
  return is_crest(alphas, is_upright ? least_across_x_ : least_across_y_);
}

}  // namespace gifwright
