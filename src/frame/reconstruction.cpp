#include "frame/reconstruction.hpp"

#include <limits>
#include <utility>

#include "base/bands.hpp"
#include "frame/kernels.hpp"

namespace gifwright {
namespace {

constexpr float kUnjudged = std::numeric_limits<float>::infinity();

}  // namespace

void Reconstruction::advance(SparsePicture& patch) {
  if (at_first_frame_) {
    picture_ = Picture::transparent(patch.rect());
    canvas_ = Picture::transparent(patch.rect());
    staleness_.assign(patch.rect(), kUnjudged);
  }
  for_each_band(pool_, patch.rect(), patch.size(), [&](const Rect& band) {
    patch.for_each_run(band, [&](const Rect& run) {
      Pixel* const pixels = patch.at(run.left, run.top);
      std::swap_ranges(pixels, pixels + run.width, picture_.at(run.left, run.top));
      staleness_.fill(run, kUnjudged);
    });
  });
  changed_ = unite(changed_, patch.rect());
}

void Reconstruction::close_frame(const Rect& bounds, Disposal disposal) {
  lost_ = unite(inexact(), bounds);
  follows_disposal_ = disposal != Disposal::keep || full_frames_;
  changed_ = follows_disposal_ ? bounds : Rect{};
  staleness_.fill(changed_, kUnjudged);
  at_first_frame_ = false;
}

void Reconstruction::draw(const ExactChange& change, Disposal disposal) {
  if (disposal != Disposal::previous) {
    std::size_t at = 0;
    const Rect& rect = change.rect();
    for (std::uint32_t y = rect.top; y < rect.bottom() && !rect.empty(); ++y, at += rect.width) {
      std::ranges::transform(
          change.marked.pixels().subspan(at, rect.width), canvas_.at(rect.left, y),
          [](Pixel pixel) { return pixel == kTransparent ? pixel : pixel | kChangedBit; });
    }
  }
  if (change.repairs_loss) lost_ = {};
  plan_clearing(change.rect(), disposal);
}

void Reconstruction::draw(const Drawing& drawing, Disposal disposal) {
  const Rect& rect = drawing.rect;
  for_each_band(pool_, rect, count_pixels(drawing.runs), [&](const Rect& band) {
    for (auto run = std::ranges::lower_bound(drawing.runs, band.top, {}, &Rect::top);
         run != drawing.runs.end() && run->top < band.bottom(); ++run) {
      const std::uint8_t* index =
          &drawing.indices[std::size_t{run->top - rect.top} * rect.width + (run->left - rect.left)];
      for (Pixel& pixel : std::span(canvas_.at(run->left, run->top), run->width)) {
        const Pixel color = drawing.colors[*index++];
        // This avoids a branch, since the processor cannot predict which pixels are drawn.
        pixel = color | (pixel & (color == kTransparent ? ~Pixel{0} : 0));
      }
    }
  });
  plan_clearing(rect, disposal);
}

void Reconstruction::plan_clearing(const Rect& rect, Disposal disposal) {
  if (disposal == Disposal::background || full_frames_) to_clear_ = rect;
}

void Reconstruction::dispose() { canvas_.clear(std::exchange(to_clear_, {})); }

Rect Reconstruction::differing() const {
  return gifwright::differing(canvas_, picture_, inexact());
}

DisposalPlan Reconstruction::plan_disposal(const Rect& drawn, const SparsePicture* next,
                                           Restoring restoring) const {
  const bool is_whole = at_first_frame_ || full_frames_;
  DisposalPlan plan{Disposal::keep, {}};
  if (next) {
    plan =
        choose_disposal(canvas_, picture_, drawn, *next, is_whole ? Restoring::never : restoring);
  }
  if (is_whole) plan.must_cover = picture_.rect();
  return plan;
}

}  // namespace gifwright
