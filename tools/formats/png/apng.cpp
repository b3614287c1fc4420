#include "formats/png/apng.hpp"

#include <cmath>

namespace gifwright::tools {
namespace {

/// Up to this size, both ways to store a frame are tried. Above it, an estimate picks one.
constexpr std::size_t kTryBothPixels = 16384;

PngLayout layout_for(UsedColors colors, const PngOptions& options) {
  // Transparency lets a frame skip what it does not change, so it gets any entry that is left.
  colors.has_transparent |= !colors.opaque || colors.opaque->size() < kMaxColors;
  return {colors, options};
}

/// How many pixels repeat neither their left nor their upper neighbor: a guess at the size.
std::size_t novelty(const Picture& picture) {
  const std::span pixels = picture.pixels();
  const std::size_t width = picture.rect().width;
  std::size_t count = 0;
  for (std::size_t i = width; i < pixels.size(); ++i) {
    count += std::min(pixels[i] ^ pixels[i - 1], pixels[i] ^ pixels[i - width]) != 0;
  }
  return count;
}

/// How many runs the rows of `area` have when blended over `old`: a quicker guess at the size.
std::size_t runs_over(const Picture& old, const ImageView& picture, const Rect& area) {
  std::size_t count = 0;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Pixel* from = old.at(area.left, y);
    const std::span to = row_of(picture, y).subspan(area.left, area.width);
    const auto sparse = [&](std::size_t x) { return from[x] == to[x] ? kTransparent : to[x]; };
    for (std::size_t x = 1; x < to.size(); ++x) count += sparse(x) != sparse(x - 1);
  }
  return count;
}

}  // namespace

ApngWriter::ApngWriter(OutputFile& output, const UsedColors& colors, const JobReport& outline,
                       const PngOptions& options, ThreadPool& pool)
    : effort_(options.effort),
      layout_(layout_for(colors, options)),
      writer_(output, layout_, {0, 0, outline.width, outline.height},
              static_cast<std::uint32_t>(outline.frame_count), outline.plays),
      tasks_(pool, [this](Compressed frame) { take(std::move(frame)); }) {}

/// Where something flickers or passes over a background, what the last frame covered comes back.
bool ApngWriter::gains_by_undoing(const ImageView& picture) const {
  const Rect& area = covered_.rect();
  return runs_over(covered_, picture, area) < runs_over(shown_, picture, area);
}

/// The bounds of the pixels in `area` that differ from what is shown.
Rect ApngWriter::tighten(const ImageView& picture, const Rect& area) const {
  Rect bounds;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto equal = [&](std::uint32_t from, std::uint32_t to) {
      return std::memcmp(shown_.at(from, y), picture.row(y) + from * sizeof(Pixel),
                         (to - from) * sizeof(Pixel)) == 0;
    };
    if (equal(area.left, area.right())) continue;
    // Columns that the bounds already cover need no closer look.
    std::uint32_t left = area.left;
    std::uint32_t right = area.right();
    if (!bounds.empty() && equal(left, bounds.left)) {
      left = bounds.left;
    } else {
      while (equal(left, left + 1)) ++left;
    }
    if (!bounds.empty() && equal(bounds.right(), right)) {
      right = bounds.right();
    } else {
      while (equal(right - 1, right)) --right;
    }
    bounds = unite(bounds, {left, y, right - left, 1});
  }
  return bounds;
}

ApngWriter::Compressed ApngWriter::compress(FrameControl control, Picture before,
                                            const Picture& after) const {
  // Blending cannot take from a pixel's alpha, and `before` is empty for the first frame.
  bool can_blend = layout_.has_transparent() && !before.rect().empty();
  Picture& sparse = before;
  for (std::size_t i = 0; i < sparse.pixels().size(); ++i) {
    const bool same = sparse.pixels()[i] == after.pixels()[i];
    can_blend &= same | (after.pixels()[i] >= kOpaqueBlack);
    sparse.pixels()[i] = same ? 0 : after.pixels()[i];
  }
  const bool try_both = effort_ == Effort::max || after.pixels().size() <= kTryBothPixels;
  control.blend_over = can_blend && (try_both || novelty(sparse) < novelty(after));
  Compressed best{control, layout_.compress((control.blend_over ? sparse : after).view())};
  if (control.blend_over && try_both) {
    control.blend_over = false;
    if (ByteVector data = layout_.compress(after.view()); data.size() < best.data.size()) {
      best = {control, std::move(data)};
    }
  }
  return best;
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

void ApngWriter::add(const OutputFrame& frame) {
  Rect rect = frame.changed;
  Picture before;
  const bool undoes_last = gains_by_undoing(frame.picture);
  if (undoes_last) {
    shown_.paste(covered_);
    rect = unite(rect, covered_.rect());
  }
  if (shown_.rect().empty()) {
    shown_ = Picture::transparent({0, 0, frame.picture.width, frame.picture.height});
  } else {
    rect = tighten(frame.picture, rect);
    if (rect.empty()) rect = {0, 0, 1, 1};
    before = shown_.cut(rect);
    covered_.reshape(rect);
    covered_.paste(before);
  }
  Picture after = picture_of(part_of(frame.picture, rect), rect.left, rect.top);
  shown_.paste(after);
  const FrameControl control = timed(rect, frame.duration_ms);
  tasks_.add(rect.area(), [this, control, undoes_last, from = std::move(before),
                           to = std::move(after)]() mutable {
    Compressed result = compress(control, std::move(from), to);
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
