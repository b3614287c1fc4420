#include "encode/difference.hpp"

#include "encode/kernels.hpp"

namespace gifwright {
namespace {

Rect bounds(decltype(EncodeKernels::differing) kernel, const Picture& before, const Picture& after,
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

}  // namespace

Rect differing(const Picture& before, const Picture& after, const Rect& area) {
  return bounds(encode_kernels().differing, before, after, area);
}

Rect vanishing(const Picture& before, const Picture& after, const Rect& area) {
  return bounds(encode_kernels().vanishing, before, after, area);
}

Picture mark_unchanged(const Picture& before, const Picture& after, const Rect& area) {
  const EncodeKernels& kernels = encode_kernels();
  Picture marked(area);
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    kernels.mark_unchanged(marked.at(area.left, y), before.at(area.left, y), after.at(area.left, y),
                           area.width);
  }
  return marked;
}

std::optional<ColorSet> new_colors(const Picture& before, const Picture& after, const Rect& area) {
  const EncodeKernels& kernels = encode_kernels();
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

}  // namespace gifwright
