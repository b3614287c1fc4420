#include "formats/metadata/orientation.hpp"

#include "os/text.hpp"

namespace gifwright::tools {

Orientation Orientation::from_exif(Bytes exif) {
  using namespace std::string_view_literals;
  constexpr std::string_view kPrefix = "Exif\0\0"sv;
  constexpr std::uint32_t kOrientationTag = 0x112;
  constexpr std::uint32_t kShortType = 3;
  constexpr std::uint64_t kEntrySize = 12;

  if (as_text(exif).starts_with(kPrefix)) exif = exif.subspan(kPrefix.size());
  const bool big = as_text(exif).starts_with("MM\0*"sv);
  if (!big && !as_text(exif).starts_with("II*\0"sv)) return {};
  const auto number = [&](std::uint64_t offset, unsigned size) {  // 0 past the end.
    std::uint32_t value = 0;
    for (unsigned i = 0; i < size && offset + size <= exif.size(); ++i) {
      value = value << 8 | exif[offset + (big ? i : size - 1 - i)];
    }
    return value;
  };

  const std::uint64_t directory = number(4, 4);
  for (std::uint32_t i = 0; i < number(directory, 2); ++i) {
    const std::uint64_t entry = directory + 2 + i * kEntrySize;
    if (number(entry, 2) != kOrientationTag || number(entry + 2, 2) != kShortType) continue;
    const std::uint32_t value = number(entry + 8, 2);
    if (value < 1 || value > 8) break;
    // From 1 to 4, and again from 5 to 8, the first pixel goes clockwise round the corners.
    const std::uint32_t corner = (value - 1) % 4;
    return {.transpose = value > 4, .mirror_x = corner == 1 || corner == 2, .mirror_y = corner > 1};
  }
  return {};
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
