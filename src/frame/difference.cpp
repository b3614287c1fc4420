#include "frame/difference.hpp"

#include "frame/kernels.hpp"

namespace gifwright {
namespace {

/// A codec's noise moves no channel by more.
constexpr unsigned kNoiseSteps = 4;

Rect in_row(const Extent& extent, std::uint32_t left, std::uint32_t y) {
  return {left + static_cast<std::uint32_t>(extent.begin), y,
          static_cast<std::uint32_t>(extent.end - extent.begin), 1};
}

/// Whether a patch brings no more colors than a table holds, in runs that are mostly plain to see.
bool is_clean_change(const SparsePicture& replaced, const Picture& picture) {
  ColorSet colors;
  bool fits = true;
  std::int64_t plain_over_faint = 0;
  replaced.for_each_run([&](const Rect& run) {
    const Pixel* const before = replaced.at(run.left, run.top);
    const Pixel* const after = picture.at(run.left, run.top);
    for (std::uint32_t i = 0; i < run.width && fits; ++i) {
      if (after[i] == before[i]) continue;
      if (i > 0 && after[i] == after[i - 1] && after[i - 1] != before[i - 1]) continue;
      fits = colors.insert(after[i]).has_value();
      plain_over_faint += is_within(before[i], after[i], kNoiseSteps) ? -1 : 1;
    }
  });
  return fits && plain_over_faint > 0;
}

Rect bounds(decltype(FrameKernels::differing) kernel, const Picture& before, const Picture& after,
            const Rect& area) {
  Rect found;
  if (area.empty()) return found;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Extent row = kernel(before.at(area.left, y), after.at(area.left, y), area.width);
    found = unite(found, in_row(row, area.left, y));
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

Rect vanishing(const Picture& before, const SparsePicture& patch) {
  const FrameKernels& kernels = frame_kernels();
  Rect found;
  patch.for_each_run([&](const Rect& run) {
    const Extent part =
        kernels.vanishing(before.at(run.left, run.top), patch.at(run.left, run.top), run.width);
    found = unite(found, in_row(part, run.left, run.top));
  });
  return found;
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

std::optional<ExactChange> ExactChange::without_repairs(const Picture& canvas,
                                                        const Picture& picture,
                                                        const SparsePicture& replaced) {
  if (!is_clean_change(replaced, picture)) return std::nullopt;
  Picture wanted = canvas.cut(in_whole_spans(replaced.rect(), canvas.rect()));
  replaced.for_each_run([&](const Rect& run) {
    for (std::uint32_t x = run.left; x < run.right(); ++x) {
      const Pixel pixel = *picture.at(x, run.top);
      if (pixel != *replaced.at(x, run.top)) *wanted.at(x, run.top) = pixel;
    }
  });
  std::optional<ExactChange> change =
      make(canvas, wanted, differing(canvas, wanted, replaced.rect()));
  if (change) change->repairs_loss = false;
  return change;
}

}  // namespace gifwright
