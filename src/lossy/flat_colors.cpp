#include "lossy/flat_colors.hpp"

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
/// Of backgrounds that are this close, only the larger counts. A codec's noise flips pixels between
/// the two, and each flip would have to be drawn.
constexpr unsigned kTwinStep = 1;
/// A cell ends at a step of more than so many levels. A codec's plateaus, and the bands of a
/// gradient, end at a step of one or two.
constexpr unsigned kCellStep = 4;
/// An area that goes on for longer is not followed to its end.
constexpr std::uint32_t kMaxCellSide = 256;

bool is_flat_around(const Picture& picture, std::uint32_t x, std::uint32_t y) {
  const Pixel color = *picture.at(x, y);
  for (const std::uint32_t row : {y, y - kFlatRadius, y + kFlatRadius}) {
    Pixel differences = 0;
    for (const Pixel pixel : std::span(picture.at(x - kFlatRadius, row), 2 * kFlatRadius + 1)) {
      differences |= pixel ^ color;
    }
    if (differences != 0) return false;
  }
  return true;
}

/// The share of the frames in sight, this one included, for which a pixel keeps its color.
float steadiness(const Scene& scene, std::uint32_t x, std::uint32_t y) {
  const Pixel color = *scene.picture.at(x, y);
  const auto change = std::ranges::find_if(scene.coming, [&](const Patch& patch) {
    const Pixel* const next = patch.picture.find(x, y);
    return next && *next != color;
  });
  return static_cast<float>(change - scene.coming.begin() + 1) /
         static_cast<float>(scene.coming.size() + 1);
}

/// Whether the flat area around a pixel ends at a clean step on most sides.
bool is_cell(const Picture& picture, std::uint32_t x, std::uint32_t y) {
  const Pixel* const center = picture.at(x, y);
  const auto ends_cleanly = [&](std::ptrdiff_t stride, std::uint32_t room) {
    for (std::ptrdiff_t i = 1; i <= std::min(room, kMaxCellSide); ++i) {
      if (center[i * stride] != *center)
        return is_within(center[i * stride], *center, kCellStep) ? 0 : 1;
    }
    return room < kMaxCellSide ? 1 : 0;
  };
  const Rect& rect = picture.rect();
  const std::ptrdiff_t row = rect.width;
  const int across = ends_cleanly(-1, x) + ends_cleanly(1, rect.width - 1 - x);
  return across > 0 && across + ends_cleanly(-row, y) + ends_cleanly(row, rect.height - 1 - y) >= 3;
}

/// Calls `visit(x, y)` for the flat places on a grid over `area`. Returns the number of probes.
std::uint32_t probe(const Picture& picture, const Rect& area, const auto& visit) {
  const Rect& all = picture.rect();
  if (std::min(all.width, all.height) <= 2 * kFlatRadius) return 0;
  const Rect inner = intersect(
      area, {kFlatRadius, kFlatRadius, all.width - 2 * kFlatRadius, all.height - 2 * kFlatRadius});
  const std::uint32_t columns = std::min(inner.width, kProbesPerSide);
  const std::uint32_t rows = std::min(inner.height, kProbesPerSide);
  for (std::uint32_t row = 0; row < rows; ++row) {
    const std::uint32_t y = inner.top + (2 * row + 1) * inner.height / (2 * rows);
    for (std::uint32_t column = 0; column < columns; ++column) {
      const std::uint32_t x = inner.left + (2 * column + 1) * inner.width / (2 * columns);
      if (*picture.at(x, y) != kTransparent && is_flat_around(picture, x, y)) visit(x, y);
    }
  }
  return rows * columns;
}

ColorSet find_backgrounds(const Scene& scene) {
  ColorSet colors;
  std::array<float, kMaxColors> flat_probes{};
  const std::uint32_t probes =
      probe(scene.picture, scene.picture.rect(), [&](std::uint32_t x, std::uint32_t y) {
        if (const auto number = colors.insert(*scene.picture.at(x, y))) {
          flat_probes[*number] += steadiness(scene, x, y);
        }
      });

  std::vector<std::pair<float, Pixel>> found;
  for (std::size_t i = 0; i < colors.size(); ++i) {
    if (flat_probes[i] >= kMinShare * static_cast<float>(probes)) {
      found.emplace_back(flat_probes[i], colors.pixels()[i]);
    }
  }
  std::ranges::sort(found, std::greater{});
  ColorSet backgrounds;
  for (const auto& entry : found) {
    const Pixel color = entry.second;
    const bool has_twin = std::ranges::any_of(
        backgrounds.pixels(), [&](Pixel other) { return is_within(color, other, kTwinStep); });
    if (!has_twin && backgrounds.size() < kMaxBackgrounds) backgrounds.insert(color);
  }
  return backgrounds;
}

}  // namespace

std::vector<Pixel> find_flat_colors(const Scene& scene, const Rect& area) {
  ColorSet colors = find_backgrounds(scene);
  probe(scene.picture, area, [&](std::uint32_t x, std::uint32_t y) {
    const Pixel color = *scene.picture.at(x, y);
    if (!colors.find(color) && is_cell(scene.picture, x, y)) colors.insert(color);
  });
  return {colors.pixels().begin(), colors.pixels().end()};
}

}  // namespace gifwright
