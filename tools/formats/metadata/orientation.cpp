#include "formats/metadata/orientation.hpp"

#include "formats/metadata/tiff_tag.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

Orientation Orientation::from_exif(Bytes exif) {
  using namespace std::string_view_literals;
  constexpr std::string_view kPrefix = "Exif\0\0"sv;
  constexpr std::uint16_t kOrientationTag = 0x112;

  if (as_text(exif).starts_with(kPrefix)) exif = exif.subspan(kPrefix.size());
  const std::uint32_t value = tiff_tag(exif, kOrientationTag).value_or(0);
  if (value < 1 || value > 8) return {};
  // From 1 to 4, and again from 5 to 8, the first pixel goes clockwise round the corners.
  const std::uint32_t corner = (value - 1) % 4;
  return {.transpose = value > 4, .mirror_x = corner == 1 || corner == 2, .mirror_y = corner > 1};
}

Picture Orientation::apply(const ImageView& stored) const {
  Picture shown(shown_size(stored.width, stored.height));
  const Rect& size = shown.rect();
  for (std::uint32_t y = 0; y < size.height; ++y) {
    const std::uint32_t down = mirror_y ? size.height - 1 - y : y;
    for (std::uint32_t x = 0; x < size.width; ++x) {
      const std::uint32_t across = mirror_x ? size.width - 1 - x : x;
      *shown.at(x, y) = transpose ? row_of(stored, across)[down] : row_of(stored, down)[across];
    }
  }
  return shown;
}

}  // namespace gifwright::tools
