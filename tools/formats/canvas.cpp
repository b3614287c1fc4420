#include "formats/canvas.hpp"

namespace gifwright::tools {

bool is_near(const Rect& size, const Rect& reference) {
  const auto near = [](std::int64_t side, std::int64_t other) {
    return 10 * std::abs(side - other) <= other;
  };
  return near(size.width, reference.width) && near(size.height, reference.height);
}

bool are_near_one_size(std::span<const Rect> sizes) {
  Rect smallest = sizes[0];
  Rect largest = sizes[0];
  for (const Rect& size : sizes) {
    smallest = intersect(smallest, size);
    largest = unite(largest, size);
  }
  return std::ranges::any_of(
      sizes, [&](const Rect& size) { return is_near(smallest, size) && is_near(largest, size); });
}

void center_on(Picture& canvas, const ImageView& picture) {
  const Rect& size = canvas.rect();
  const std::uint32_t left = (size.width - picture.width) / 2;
  const std::uint32_t top = (size.height - picture.height) / 2;
  for (std::uint32_t y = 0; y < size.height; ++y) {
    const std::span row = row_of(picture, std::clamp(y, top, top + picture.height - 1) - top);
    Pixel* to = std::fill_n(canvas.at(0, y), left, row.front());
    to = std::ranges::copy(row, to).out;
    std::fill_n(to, size.width - picture.width - left, row.back());
  }
}

}  // namespace gifwright::tools
