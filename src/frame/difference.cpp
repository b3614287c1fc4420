#include "frame/difference.hpp"

#include "frame/kernels.hpp"

namespace gifwright {
namespace {

Rect bounds(decltype(FrameKernels::differing) kernel, const Picture& before, const Picture& after,
            const Rect& area) {
  Rect found;
  if (area.empty()) return found;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Extent row = kernel(before.at(area.left, y), after.at(area.left, y), area.width);
    found = unite(found, {area.left + static_cast<std::uint32_t>(row.begin), y,
                          static_cast<std::uint32_t>(row.end - row.begin), 1});
  }
  return found;
}

Picture mark_unchanged(const Picture& before, const Picture& after, const Rect& area) {
  const FrameKernels& kernels = frame_kernels();
  Picture marked(area);
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    kernels.mark_unchanged(marked.at(area.left, y), before.at(area.left, y), after.at(area.left, y),
                           area.width);
  }
  return marked;
}

}  // namespace

Rect differing(const Picture& before, const Picture& after, const Rect& area) {
  return bounds(frame_kernels().differing, before, after, area);
}

Rect vanishing(const Picture& before, const Picture& after, const Rect& area) {
  return bounds(frame_kernels().vanishing, before, after, area);
}

std::optional<ColorSet> new_colors(const Picture& before, const Picture& after, const Rect& area) {
  const FrameKernels& kernels = frame_kernels();
  std::optional<ColorSet> colors(std::in_place);
  Buffer<Pixel> found(area.width);
  for (std::uint32_t y = area.top; y < area.bottom() && area.width > 0; ++y) {
    const std::size_t count = kernels.collect_new(found.data(), before.at(area.left, y),
                                                  after.at(area.left, y), area.width);
    if (!colors->insert_all(found.span().first(count))) return std::nullopt;
  }
  return colors;
}

bool has_transparency(const Picture& picture) {
  return std::ranges::find(picture.pixels(), kTransparent) != picture.pixels().end();
}

std::optional<ExactChange> ExactChange::make(const Picture& canvas, const Picture& picture,
                                             const Rect& rect) {
  const std::optional<ColorSet> colors = new_colors(canvas, picture, rect);
  if (!colors) return std::nullopt;
  ExactChange change{mark_unchanged(canvas, picture, rect), *colors};
  // A full table has no transparent index, so the unchanged pixels must be drawn again from it.
  const auto drawable = [&](Pixel pixel) {
    return pixel != kTransparent && change.colors.find(pixel | kChangedBit);
  };
  if (change.colors.size() == kMaxColors &&
      !std::ranges::all_of(change.marked.pixels(), drawable)) {
    return std::nullopt;
  }
  return change;
}

}  // namespace gifwright
