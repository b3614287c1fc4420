#include "transform/color_key.hpp"

#include <utility>

namespace gifwright {
namespace {

/// A video stores color at half its resolution, so the key bleeds this far into a shape.
constexpr std::uint32_t kFringePixels = 2;
/// A pixel is a mix if it is off the line from the key to its neighbor by at most this share of its
/// distance from that neighbor, squared. It is wide, since a video mixes hues more than shades.
constexpr float kMostOffLine = 0.4F;
/// Less of the key than this is a shade of the shape's own.
constexpr float kLeastKeyShare = 0.08F;
/// A cut-out's edge follows a pixel only once that has moved by more than so many levels, or by
/// half the fuzz. Otherwise a video's noise would make it flicker.
constexpr float kMostNoise = 14;

}  // namespace

/// The source without the changes that are only noise.
ImageView ColorKey::steadied(const ImageView& source, const Rect& changed) {
  if (steady_.rect() != rect_of(source)) steady_ = picture_of(source);
  const auto noise = static_cast<int>(std::min(kMostNoise, 255 * fuzz_ / 2));
  for (std::uint32_t y = changed.top; y < changed.bottom(); ++y) {
    for (std::uint32_t x = changed.left; x < changed.right(); ++x) {
      const Pixel now = pixel_at(source, x, y);
      if (now != *steady_.at(x, y) && difference(now, *steady_.at(x, y)) > noise)
        *steady_.at(x, y) = now;
    }
  }
  return steady_.view();
}

/// Keys the matches that a path of others connects to the edge. Returns the bounds of those whose
/// fate has changed, which a gap that opens can do far from where it is.
Rect ColorKey::flood_from_edge() {
  const Rect& whole = result_.rect();
  std::ranges::replace(matches_, Match::keyed, Match::enclosed);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> front;
  const auto reach = [&](std::uint32_t x, std::uint32_t y) {
    if (x >= whole.width || y >= whole.height || match_at(x, y) != Match::enclosed) return;
    match_at(x, y) = Match::keyed;
    front.emplace_back(x, y);
  };
  for (std::uint32_t x = 0; x < whole.width; ++x) reach(x, 0), reach(x, whole.height - 1);
  for (std::uint32_t y = 0; y < whole.height; ++y) reach(0, y), reach(whole.width - 1, y);
  while (!front.empty()) {
    for (const auto& [x, y] : std::exchange(front, {}))
      reach(x - 1, y), reach(x + 1, y), reach(x, y - 1), reach(x, y + 1);
  }

  Rect turned;
  was_keyed_.resize(matches_.size());
  for (std::size_t i = 0; i < matches_.size(); ++i) {
    if (was_keyed_[i] == (matches_[i] == Match::keyed)) continue;
    was_keyed_[i].flip();
    turned = unite(turned, {static_cast<std::uint32_t>(i % whole.width),
                            static_cast<std::uint32_t>(i / whole.width), 1, 1});
  }
  return turned;
}

Pixel ColorKey::unmixed(const ImageView& source, std::uint32_t x, std::uint32_t y) {
  const Pixel key = distance_.key();
  const Pixel own = pixel_at(source, x, y);
  Pixel best = own;
  float least_share = 1 - kLeastKeyShare;
  const Rect around = grown({x, y, 1, 1}, kFringePixels, rect_of(source));
  for (std::uint32_t i = 0; i < around.area(); ++i) {
    const std::uint32_t near_x = around.left + i % around.width;
    const std::uint32_t near_y = around.top + i / around.width;
    const Pixel near = pixel_at(source, near_x, near_y);
    if (alpha(near) == 0 || match_at(near_x, near_y) != Match::none) continue;
    const auto along = static_cast<float>(dot_from(key, own, near));
    const float share = along / static_cast<float>(dot_from(key, near, near));
    const float off_line = static_cast<float>(dot_from(key, own, own)) - share * along;
    if (share > 0 && share < least_share &&
        off_line <= kMostOffLine * static_cast<float>(dot_from(own, near, near))) {
      least_share = share;
      best = (near & ~kOpaqueBlack) | static_cast<Pixel>(share * alpha(own)) << 24;
    }
  }
  return best;
}

/// Pixels within `fringe` of a keyed one are unmixed, as `judged` shows them.
void ColorKey::draw(const ImageView& source, const ImageView& judged, const Rect& area,
                    std::uint32_t fringe) {
  const Rect& whole = result_.rect();
  const Rect seen = grown(area, fringe, whole);
  // For each column, how many rows ago the key was last met within reach of it.
  std::vector<std::uint32_t> age(whole.width, 2 * fringe + 1);
  for (std::uint32_t y = seen.top; y < area.bottom() + fringe; ++y) {
    for (std::uint32_t x = seen.left; x < seen.right(); ++x) ++age[x];
    for (std::uint32_t x = seen.left; y < seen.bottom() && x < seen.right(); ++x) {
      if (match_at(x, y) != Match::keyed || alpha(pixel_at(judged, x, y)) == 0) continue;
      const Rect near = grown({x, y, 1, 1}, fringe, whole);
      std::fill_n(&age[near.left], near.width, 0);
    }
    if (y < area.top + fringe) continue;
    const std::uint32_t row = y - fringe;
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      const Match match = match_at(x, row);
      Pixel& pixel = *result_.at(x, row) =
          match == Match::keyed ? kTransparent : pixel_at(source, x, row);
      if (match == Match::none && age[x] <= 2 * fringe) pixel = unmixed(judged, x, row);
    }
  }
}

Rect ColorKey::update(const ImageView& source, const Rect& changed) {
  const Rect whole = rect_of(source);
  if (result_.rect() != whole) {
    result_.reshape(whole);
    distance_ = KeyDistance(distance_.key(), reach_, source);
  }
  matches_.resize(static_cast<std::size_t>(whole.area()));
  if (changed.empty()) return {};
  const bool floods = reach_ == KeyReach::from_edge;
  const ImageView judged = floods ? steadied(source, changed) : source;
  for (std::uint32_t y = changed.top; y < changed.bottom(); ++y) {
    for (std::uint32_t x = changed.left; x < changed.right(); ++x) {
      const Pixel pixel = pixel_at(judged, x, y);
      const bool repeats = x > changed.left && pixel == pixel_at(judged, x - 1, y);
      match_at(x, y) = repeats                                          ? match_at(x - 1, y)
                       : alpha(pixel) == 0 || distance_(pixel) <= fuzz_ ? Match::keyed
                                                                        : Match::none;
    }
  }
  // A drawing's outline may be a pixel thin, and what lies behind it is no mix with the ground.
  const bool is_outlined = floods && distance_.vividness() == 0;
  const std::uint32_t fringe = fuzz_ == 0 ? 0 : is_outlined ? 1 : kFringePixels;
  const Rect touched = floods ? unite(changed, flood_from_edge()) : changed;
  const Rect area = grown(touched, fuzz_ == 0 ? 0 : kFringePixels, whole);
  draw(source, judged, area, fringe);
  return area;
}

}  // namespace gifwright
