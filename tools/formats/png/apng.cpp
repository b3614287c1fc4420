#include "formats/png/apng.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "base/bands.hpp"
#include "formats/blending.hpp"

namespace gifwright::tools {
namespace {

/// Up to this size, both ways to store a frame are tried. Above it, an estimate picks one.
constexpr std::size_t kTryBothPixels = 16384;
/// The choice of a disposal holds up all later frames, so it looks at only about so many rows.
constexpr std::uint32_t kSampledRows = 32;

PngLayout layout_for(UsedColors colors, const PngOptions& options) {
  // Transparency lets a frame skip what it does not change, so it gets any entry that is left.
  colors.has_transparent |= !colors.opaque || colors.opaque->size() < kMaxColors;
  return {colors, options};
}

/// How many pixels repeat neither their left nor their upper neighbor: a guess at the size.
template <class PixelAt>
std::uint32_t novelty(const Rect& rect, PixelAt at) {
  const auto end = static_cast<std::size_t>(rect.area());
  const std::size_t width = rect.width;
  std::uint32_t count = 0;
  for (std::size_t i = width; i < end; ++i) {
    count += std::uint32_t{at(i) != at(i - 1)} & std::uint32_t{at(i) != at(i - width)};
  }
  return count;
}

bool looks_smaller_blended(const Picture& before, const Picture& after) {
  const std::span old = before.pixels();
  const std::span wanted = after.pixels();
  return novelty(after.rect(), [=](std::size_t i) { return sparse(old[i], wanted[i]); }) <
         novelty(
             after.rect(), [=](std::size_t i) { return wanted[i]; });
}

/// How many runs some rows of `area` have when blended over `old`: a quicker guess at the size.
std::uint32_t runs_over(const Picture& old, const ImageView& picture, const Rect& area) {
  // An odd step meets every phase of an ordered dither.
  const std::uint32_t step = area.height / kSampledRows | 1;
  std::uint32_t count = 0;
  for (std::uint32_t y = area.top + step / 2; y < area.bottom(); y += step) {
    const Pixel* from = old.at(area.left, y);
    const std::span to = row_of(picture, y).subspan(area.left, area.width);
    for (std::size_t x = 1; x < to.size(); ++x)
      count += sparse(from[x], to[x]) != sparse(from[x - 1], to[x - 1]);
  }
  return count;
}

}  // namespace

ApngWriter::ApngWriter(OutputFile& output, const UsedColors& colors, const JobReport& outline,
                       const PngOptions& options, ThreadPool& pool)
    : pool_(pool),
      effort_(options.effort),
      layout_(layout_for(colors, options)),
      writer_(output, layout_, {0, 0, outline.width, outline.height},
              static_cast<std::uint32_t>(outline.frame_count), outline.plays),
      tasks_(pool, [this](Compressed frame) { take(std::move(frame)); }) {}

/// Where something flickers or passes over a background, what the last frame covered comes back.
bool ApngWriter::gains_by_undoing(const ImageView& picture) const {
  if (!covered_) return false;
  const Rect& area = covered_->rect();
  return runs_over(*covered_, picture, area) < runs_over(shown_, picture, area);
}

/// It lets go of `before` as early as it can, since many frames are under way at once.
ApngWriter::Compressed ApngWriter::compress(FrameControl control, SharedPicture before,
                                            Picture after) const {
  const bool try_both = effort_ == Effort::max || after.pixels().size() <= kTryBothPixels;
  const bool blends = before && layout_.has_transparent() &&
                      can_blend(before->pixels(), after.pixels()) &&
                      (try_both || looks_smaller_blended(*before, after));
  if (!blends) {
    before.reset();
    return {control, layout_.compress(after.view())};
  }
  ByteVector whole;
  if (try_both) whole = layout_.compress(after.view());
  make_sparse(before->pixels(), after.pixels());
  before.reset();
  ByteVector blended = layout_.compress(after.view());
  control.blend_over = !try_both || blended.size() <= whole.size();
  return {control, std::move(control.blend_over ? blended : whole)};
}

/// A delay is a fraction of two 16-bit numbers. A GIF's fits hundredths, and 0 would mean 100 ms.
FrameControl ApngWriter::timed(const Rect& rect, double duration_ms) {
  const double wanted_ms = duration_ms + owed_ms_;
  double step_ms = std::llround(wanted_ms) % 10 == 0 ? 10 : 1;
  while (step_ms < 1000 && wanted_ms / step_ms > UINT16_MAX) step_ms *= 10;
  const double steps = std::clamp<double>(std::round(wanted_ms / step_ms), 1, UINT16_MAX);
  owed_ms_ = std::min(wanted_ms - steps * step_ms, step_ms);
  return {rect, static_cast<std::uint16_t>(steps), static_cast<std::uint16_t>(1000 / step_ms)};
}

/// Disposes of the last frame, and returns the bounds of what is then left to draw.
Rect ApngWriter::dispose(const OutputFrame& frame, bool undoes_last) {
  const Rect undone = undoes_last ? covered_->rect() : Rect{};
  const Rect all = bounds_in_bands(&pool_, unite(frame.changed, undone), [&](const Rect& band) {
    if (undoes_last) shown_.copy_from(*covered_, intersect(band, undone));
    return differing_part(shown_.view(), frame.picture, band);
  });
  return all.empty() ? Rect{0, 0, 1, 1} : all;
}

/// Shows `rect` of the picture, keeps what that covers, and returns a copy of the new pixels.
Picture ApngWriter::draw(const ImageView& picture, const Rect& rect) {
  Picture before(rect);
  Picture after(rect);
  for_each_band(&pool_, rect, [&](const Rect& band) {
    before.copy_from(shown_, band);
    paste(after, part_of(picture, band), band.left, band.top);
    shown_.copy_from(after, band);
  });
  covered_ = std::make_shared<const Picture>(std::move(before));
  return after;
}

void ApngWriter::add(const OutputFrame& frame) {
  const bool undoes_last = gains_by_undoing(frame.picture);
  Picture after;
  if (shown_.rect().empty()) {
    after =
        picture_of(part_of(frame.picture, frame.changed), frame.changed.left, frame.changed.top);
    shown_ = Picture::transparent(rect_of(frame.picture));
    shown_.paste(after);
  } else {
    after = draw(frame.picture, dispose(frame, undoes_last));
  }
  const Rect rect = after.rect();
  const FrameControl control = timed(rect, frame.duration_ms);
  tasks_.add(rect.area(),
             [this, control, undoes_last, from = covered_, to = std::move(after)]() mutable {
               Compressed result = compress(control, std::move(from), std::move(to));
               result.undoes_last = undoes_last;
               return result;
             });
}

void ApngWriter::take(Compressed frame) {
  if (waiting_) {
    if (frame.undoes_last) waiting_->control.dispose = FrameControl::Dispose::previous;
    writer_.add(waiting_->control, waiting_->data);
  }
  waiting_ = std::move(frame);
}

void ApngWriter::finish() {
  tasks_.finish();
  if (waiting_) writer_.add(waiting_->control, waiting_->data);
  writer_.finish();
}

}  // namespace gifwright::tools
