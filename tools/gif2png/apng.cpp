#include "gif2png/apng.hpp"

namespace gifwright::tools {
namespace {

/// Up to this size, both ways to store a frame are tried. Above it, an estimate picks one.
constexpr std::size_t kTryBothPixels = 16384;

PngLayout survey_colors(const Frames& frames) {
  ColorIndex colors;
  frames.play([&](const Shot& shot) {
    colors.add(part_of(shot.picture, shot.changed));
    return !colors.overflowed();
  });
  // Transparency lets a frame skip what it does not change.
  if (colors.colors().size() < ColorIndex::kCapacity) colors.add(Rgba{0});
  return {colors, true};
}

/// How many pixels repeat neither their left nor their upper neighbor: a guess at the size.
std::size_t novelty(const Bitmap& picture) {
  const std::vector<Rgba>& pixels = picture.pixels;
  std::size_t count = 0;
  for (std::size_t i = picture.width; i < pixels.size(); ++i) {
    count += std::min(pixels[i] ^ pixels[i - 1], pixels[i] ^ pixels[i - picture.width]) != 0;
  }
  return count;
}

}  // namespace

ApngWriter::ApngWriter(OutputFile& output, const Frames& frames, Effort effort, unsigned threads)
    : effort_(effort),
      layout_(survey_colors(frames)),
      writer_(output, layout_, {0, 0, frames.info.width, frames.info.height},
              frames.selection.count(), frames.info.plays),
      jobs_(threads, [this](const Compressed& frame) { writer_.add(frame.control, frame.data); }) {}

/// The bounds of the pixels in `area` that differ from what is shown.
Rect ApngWriter::tighten(const ImageView& picture, const Rect& area) const {
  Rect bounds;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const auto equal = [&](std::uint32_t from, std::uint32_t to) {
      return std::memcmp(shown_.row(y).data() + from, picture.row(y) + from * sizeof(Rgba),
                         (to - from) * sizeof(Rgba)) == 0;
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

ApngWriter::Compressed ApngWriter::compress(FrameControl control, Bitmap before,
                                            const Bitmap& after) const {
  // Blending cannot make a pixel transparent, and `before` is empty for the first frame.
  bool can_blend = layout_.has_transparent() && !before.pixels.empty();
  Bitmap& sparse = before;
  for (std::size_t i = 0; i < sparse.pixels.size(); ++i) {
    const bool same = sparse.pixels[i] == after.pixels[i];
    can_blend &= same | (after.pixels[i] != 0);
    sparse.pixels[i] = same ? 0 : after.pixels[i];
  }
  const bool try_both = effort_ == Effort::max || after.pixels.size() <= kTryBothPixels;
  control.blend_over = can_blend && (try_both || novelty(sparse) < novelty(after));
  Compressed best{control, layout_.compress(control.blend_over ? sparse : after, effort_)};
  if (control.blend_over && try_both) {
    control.blend_over = false;
    if (ByteVector data = layout_.compress(after, effort_); data.size() < best.data.size()) {
      best = {control, std::move(data)};
    }
  }
  return best;
}

void ApngWriter::add(const Shot& shot) {
  Rect rect = shot.changed;
  Bitmap before;
  if (shown_.pixels.empty()) {
    shown_ = Bitmap(shot.picture.width, shot.picture.height);
  } else {
    rect = tighten(shot.picture, rect);
    if (rect.empty()) rect = {0, 0, 1, 1};
    before = Bitmap(part_of(shown_.view(), rect));
  }
  Bitmap after(part_of(shot.picture, rect));
  shown_.paste(after.view(), rect.left, rect.top);
  const FrameControl control{rect, static_cast<std::uint16_t>(shot.frame.delay_ms / 10), 100};
  jobs_.add(rect.area(),
            [this, control, from = std::move(before), to = std::move(after)]() mutable {
              return compress(control, std::move(from), to);
            });
}

void ApngWriter::finish() {
  jobs_.finish();
  writer_.finish();
}

}  // namespace gifwright::tools
