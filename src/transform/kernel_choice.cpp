#include "transform/kernel_choice.hpp"

#include <utility>
#include <vector>

#include "base/pixels.hpp"
#include "color/color_set.hpp"

namespace gifwright {
namespace {

/// From this factor up, nobody sees that `nearest` makes some blocks a pixel wider than others.
constexpr std::uint32_t kLeastUnevenFactor = 3;
/// A picture with more colors than this may be a gray or dithered photo, unless it is mostly flat.
constexpr std::size_t kSurelyDrawnColors = 64;

/// Whether each resized pixel stands for a block of one color, as when an enlargement is undone.
bool has_plain_blocks(const ImageView& source, const Rect& changed, const Rect& to) {
  const auto picked = [](std::uint32_t at, std::uint32_t from, std::uint32_t side) {
    return side >= from ? at : nearest_source(nearest_source(at, side, from), from, side);
  };
  // A change of the picked pixel alone spoils its block too.
  const Rect area =
      grown(changed, std::max(source.width / to.width, source.height / to.height), rect_of(source));
  std::vector<std::uint32_t> columns(area.width);
  for (std::uint32_t x = 0; x < area.width; ++x)
    columns[x] = picked(area.left + x, source.width, to.width);
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const std::uint32_t row = picked(y, source.height, to.height);
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      const Pixel own = pixel_at(source, x, y);
      const Pixel other = pixel_at(source, columns[x - area.left], row);
      if (own != other && difference(own, other) != 0) return false;
    }
  }
  return true;
}

bool is_whole_multiple(const Rect& to, const Rect& from) {
  return to.width % from.width == 0 && to.height % from.height == 0;
}

}  // namespace

KernelChoice::KernelChoice(Filter filter, const Rect& from, const Rect& to)
    : filter_(filter), from_(from), to_(to), is_pixel_art_(filter == Filter::automatic) {}

bool KernelChoice::looks_like_pixel_art(const ImageView& source, const Rect& changed) const {
  if (to_.width < from_.width || to_.height < from_.height) {
    return has_plain_blocks(source, changed, to_);
  }
  ColorSet colors;
  std::uint64_t repeats = 0;
  Pixel last = kTransparent;
  const bool has_few_colors = all_pixels(part_of(source, changed), [&](Pixel pixel) {
    repeats += std::exchange(last, pixel) == pixel ? 1 : 0;
    return alpha(pixel) == 0 || colors.insert(pixel).has_value();
  });
  return has_few_colors && (is_whole_multiple(to_, from_) || colors.size() <= kSurelyDrawnColors ||
                            2 * repeats >= changed.area());
}

ResizeKernel KernelChoice::update(const ImageView& source, const Rect& changed) {
  if (filter_ == Filter::nearest) return ResizeKernel::nearest;
  if (is_pixel_art_ && looks_like_pixel_art(source, changed)) {
    const bool shrinks = to_.width < from_.width || to_.height < from_.height;
    const bool is_even =
        is_whole_multiple(to_, from_) ||
        std::min(to_.width / from_.width, to_.height / from_.height) >= kLeastUnevenFactor;
    return shrinks || is_even ? ResizeKernel::nearest : ResizeKernel::area;
  }
  const bool is_new = std::exchange(is_pixel_art_, false);
  is_opaque_ = is_opaque_ && is_opaque(is_new ? source : part_of(source, changed));
  return is_opaque_ ? ResizeKernel::catmull_rom : ResizeKernel::hermite;
}

}  // namespace gifwright
