#include "transform/turn.hpp"

namespace gifwright {

Turn::Turn(std::uint32_t width, std::uint32_t height, Rotation rotation, Flip flip)
    : swaps_(rotation == Rotation::by_90 || rotation == Rotation::by_270),
      mirrors_x_((rotation == Rotation::by_90 || rotation == Rotation::by_180) !=
                 (flip == Flip::horizontal)),
      mirrors_y_((rotation == Rotation::by_180 || rotation == Rotation::by_270) !=
                 (flip == Flip::vertical)),
      bounds_{0, 0, swaps_ ? height : width, swaps_ ? width : height} {}

Rect Turn::copy(const ImageView& from, const Rect& area, Picture& to) const {
  if (area.empty()) return {};
  Rect place = swaps_ ? Rect{area.top, area.left, area.height, area.width} : area;
  if (mirrors_x_) place.left = bounds_.width - place.right();
  if (mirrors_y_) place.top = bounds_.height - place.bottom();
  for (std::uint32_t y = place.top; y < place.bottom(); ++y) {
    const std::uint32_t down = mirrors_y_ ? bounds_.height - 1 - y : y;
    for (std::uint32_t x = place.left; x < place.right(); ++x) {
      const std::uint32_t across = mirrors_x_ ? bounds_.width - 1 - x : x;
      *to.at(x, y) =
          load<Pixel>(from.row(swaps_ ? across : down) + (swaps_ ? down : across) * sizeof(Pixel));
    }
  }
  return place;
}

}  // namespace gifwright
