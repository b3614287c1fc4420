#include "lossy/backgrounds.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gifwright {
namespace {

/// The picture is probed on a grid of at most so many points each way.
constexpr std::uint32_t kProbesPerSide = 48;
/// A probe is flat if its color reaches this far to each side. Compressed video has smaller
/// plateaus everywhere.
constexpr std::uint32_t kFlatRadius = 4;
/// A background is flat in this share of the probes, for as long as can be seen ahead, or in a
/// larger share for a shorter time.
constexpr float kMinShare = 0.01F;
/// Each takes an entry in every color table.
constexpr std::size_t kMaxBackgrounds = 8;

bool is_flat_around(const Picture& picture, std::uint32_t x, std::uint32_t y) {
  const Pixel color = *picture.at(x, y);
  const auto has_color = [color](Pixel pixel) { return pixel == color; };
  for (const std::uint32_t row : {y, y - kFlatRadius, y + kFlatRadius}) {
    const std::span pixels(picture.at(x - kFlatRadius, row), 2 * kFlatRadius + 1);
    if (!std::ranges::all_of(pixels, has_color)) return false;
  }
  return true;
}

/// The share of the frames in sight, this one included, for which a pixel keeps its color.
float steadiness(const Scene& scene, std::uint32_t x, std::uint32_t y) {
  const Pixel color = *scene.picture.at(x, y);
  const auto change = std::ranges::find_if(scene.coming, [&](const Patch& patch) {
    const Picture& next = patch.picture;
    return !intersect(next.rect(), {x, y, 1, 1}).empty() && *next.at(x, y) != color;
  });
  return static_cast<float>(change - scene.coming.begin() + 1) /
         static_cast<float>(scene.coming.size() + 1);
}

}  // namespace

std::vector<Pixel> find_backgrounds(const Scene& scene) {
  const Picture& picture = scene.picture;
  if (std::min(picture.rect().width, picture.rect().height) <= 2 * kFlatRadius) return {};
  const std::uint32_t width = picture.rect().width - 2 * kFlatRadius;
  const std::uint32_t height = picture.rect().height - 2 * kFlatRadius;
  const std::uint32_t columns = std::min(width, kProbesPerSide);
  const std::uint32_t rows = std::min(height, kProbesPerSide);

  ColorSet colors;
  std::array<float, kMaxColors> flat_probes{};
  for (std::uint32_t row = 0; row < rows; ++row) {
    const std::uint32_t y = kFlatRadius + (2 * row + 1) * height / (2 * rows);
    for (std::uint32_t column = 0; column < columns; ++column) {
      const std::uint32_t x = kFlatRadius + (2 * column + 1) * width / (2 * columns);
      if (*picture.at(x, y) == kTransparent || !is_flat_around(picture, x, y)) continue;
      if (const auto number = colors.insert(*picture.at(x, y))) {
        flat_probes[*number] += steadiness(scene, x, y);
      }
    }
  }

  std::vector<std::pair<float, Pixel>> found;
  for (std::size_t i = 0; i < colors.size(); ++i) {
    if (flat_probes[i] >= kMinShare * static_cast<float>(rows * columns)) {
      found.emplace_back(flat_probes[i], colors.pixels()[i]);
    }
  }
  std::ranges::sort(found, std::greater{});
  std::vector<Pixel> backgrounds(std::min(found.size(), kMaxBackgrounds));
  for (std::size_t i = 0; i < backgrounds.size(); ++i) backgrounds[i] = found[i].second;
  return backgrounds;
}

}  // namespace gifwright
