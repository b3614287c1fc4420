#include "transform/borders.hpp"

#include "base/pixels.hpp"

namespace gifwright {

Rect without_border(const ImageView& picture, bool is_noisy) {
  const int most = is_noisy ? 48 : 8;
  const std::uint64_t most_on_average = is_noisy ? 5 : 1;
  const auto is_plain = [&](const Rect& line, Pixel color) {
    std::uint64_t sum = 0;
    return all_pixels(part_of(picture, line),
                      [&](Pixel pixel) {
                        const int off = difference(pixel, color);
                        sum += off;
                        return off <= most;
                      }) &&
           sum <= most_on_average * line.area();
  };
  const Pixel first = pixel_at(picture, 0, 0);
  const Pixel last = pixel_at(picture, picture.width - 1, picture.height - 1);
  Rect rest = rect_of(picture);
  for (; !rest.empty() && is_plain({0, rest.top, rest.width, 1}, first); ++rest.top) --rest.height;
  while (!rest.empty() && is_plain({0, rest.bottom() - 1, rest.width, 1}, last)) --rest.height;
  for (; !rest.empty() && is_plain({rest.left, rest.top, 1, rest.height}, first); ++rest.left) {
    --rest.width;
  }
  while (!rest.empty() && is_plain({rest.right() - 1, rest.top, 1, rest.height}, last))
    --rest.width;
  // Two plain halves are a picture, and no border.
  return rest.empty() && difference(first, last) > most ? rect_of(picture) : rest;
}

}  // namespace gifwright
