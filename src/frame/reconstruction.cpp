#include "frame/reconstruction.hpp"

#include "frame/difference.hpp"

namespace gifwright {

Rect Reconstruction::aim_at(const Picture& patch) {
  if (at_first_frame_) {
    picture_.reshape(patch.rect());
    canvas_ = Picture::transparent(patch.rect());
  }
  canvas_.clear(to_clear_);
  copy_in_bands(pool_, picture_, patch, intersect(picture_.rect(), patch.rect()));
  const Rect changed = unite(patch.rect(), disposed_);
  inexact_ = unite(inexact_, changed);
  return changed;
}

Rect Reconstruction::differing() const { return gifwright::differing(canvas_, picture_, inexact_); }

DisposalPlan Reconstruction::plan_disposal(const Rect& drawn, const Picture* next,
                                           Restoring restoring) const {
  const bool whole = at_first_frame_ || full_frames_;
  DisposalPlan plan{Disposal::keep, {}};
  if (next) {
    plan = choose_disposal(canvas_, picture_, drawn, *next, whole ? Restoring::never : restoring);
  }
  if (whole) plan.must_cover = picture_.rect();
  return plan;
}

void Reconstruction::draw_exactly(const Rect& rect, Disposal disposal) {
  if (disposal != Disposal::previous) canvas_.copy_from(picture_, rect);
  inexact_ = {};
  dispose(rect, disposal);
}

void Reconstruction::draw(const Drawing& drawing, Disposal disposal) {
  const Rect& rect = drawing.rect;
  for_each_band(pool_, rect, [&](const Rect& band) {
    const std::uint8_t* index =
        drawing.indices.data() + std::size_t{band.top - rect.top} * rect.width;
    for (std::uint32_t y = band.top; y < band.bottom(); ++y) {
      for (Pixel& pixel : std::span(canvas_.at(rect.left, y), rect.width)) {
        const Pixel color = drawing.colors[*index++];
        pixel = color == kTransparent ? pixel : color;
      }
    }
  });
  inexact_ = unite(inexact_, rect);
  dispose(rect, disposal);
}

void Reconstruction::dispose(const Rect& rect, Disposal disposal) {
  to_clear_ = disposal == Disposal::background || full_frames_ ? rect : Rect{};
  disposed_ = disposal == Disposal::keep && !full_frames_ ? Rect{} : rect;
  at_first_frame_ = false;
}

}  // namespace gifwright
