#include "transform/color_key.hpp"

#include <vector>

#include "base/pixels.hpp"

namespace gifwright {
namespace {

/// A video stores color at half its resolution, so the key bleeds this far into a shape.
constexpr std::uint32_t kFringePixels = 2;
/// A pixel is a mix if it is off the line from the key to its neighbor by at most this share of its
/// distance from that neighbor, squared. It is wide, since a video mixes hues more than shades.
constexpr float kMostOffLine = 0.4F;
/// Less of the key than this is a shade of the shape's own.
constexpr float kLeastKeyShare = 0.08F;

/// The dot product of the ways from `origin` to `a` and to `b`.
int dot_from(Pixel origin, Pixel a, Pixel b) {
  int sum = 0;
  for (unsigned i = 0; i < 3; ++i) {
    sum += (channel(a, i) - channel(origin, i)) * (channel(b, i) - channel(origin, i));
  }
  return sum;
}

}  // namespace

ColorKey::ColorKey(Pixel key, double fuzz)
    : key_(key), most_squared_distance_(static_cast<int>(3 * 255 * 255 * fuzz * fuzz)) {}

bool ColorKey::matches(Pixel pixel) const {
  return alpha(pixel) != 0 && dot_from(key_, pixel, pixel) <= most_squared_distance_;
}

Pixel ColorKey::unmixed(const ImageView& source, std::uint32_t x, std::uint32_t y) const {
  const Pixel own = pixel_at(source, x, y);
  Pixel best = own;
  float least_share = 1 - kLeastKeyShare;
  all_pixels(part_of(source, grown({x, y, 1, 1}, kFringePixels, rect_of(source))), [&](Pixel near) {
    if (alpha(near) == 0 || matches(near)) return true;
    const auto along = static_cast<float>(dot_from(key_, own, near));
    const float share = along / static_cast<float>(dot_from(key_, near, near));
    const float off_line = static_cast<float>(dot_from(key_, own, own)) - share * along;
    if (share > 0 && share < least_share &&
        off_line <= kMostOffLine * static_cast<float>(dot_from(own, near, near))) {
      least_share = share;
      best = (near & ~kOpaqueBlack) | static_cast<Pixel>(share * alpha(own)) << 24;
    }
    return true;
  });
  return best;
}

Rect ColorKey::update(const ImageView& source, const Rect& changed) {
  const Rect whole = rect_of(source);
  if (result_.rect() != whole) result_.reshape(whole);
  const std::uint32_t reach = most_squared_distance_ > 0 ? kFringePixels : 0;
  const Rect area = grown(changed, reach, whole);
  const Rect seen = grown(area, reach, whole);
  // For each column, how many rows ago the key was last met within reach of it.
  std::vector<std::uint32_t> age(whole.width, 2 * reach + 1);
  for (std::uint32_t y = seen.top; y < area.bottom() + reach; ++y) {
    for (std::uint32_t x = seen.left; x < seen.right(); ++x) ++age[x];
    for (std::uint32_t x = seen.left; y < seen.bottom() && x < seen.right(); ++x) {
      if (!matches(pixel_at(source, x, y))) continue;
      const Rect near = grown({x, y, 1, 1}, reach, whole);
      std::fill_n(&age[near.left], near.width, 0);
    }
    if (y < area.top + reach) continue;
    const std::uint32_t row = y - reach;
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      Pixel& pixel = *result_.at(x, row) = pixel_at(source, x, row);
      if (age[x] <= 2 * reach) pixel = matches(pixel) ? kTransparent : unmixed(source, x, row);
    }
  }
  return area;
}

}  // namespace gifwright
