#include "gif2png/apng.hpp"

namespace gifwright::tools {
namespace {

/// Up to this size, both ways to store a frame are tried. Above it, an estimate picks one.
constexpr std::size_t kTryBothPixels = 16384;

PngLayout survey_colors(const Frames& frames, const PngOptions& options) {
  std::optional<ColorSet> colors(std::in_place);
  bool has_transparent = false;
  frames.play([&](const Shot& shot) {
    const ImageView changed = part_of(shot.picture, shot.changed);
    for (std::uint32_t y = 0; y < changed.height && colors; ++y) {
      const std::span row = row_of(changed, y);
      has_transparent = has_transparent || std::ranges::count(row, kTransparent) > 0;
      if (!colors->insert_all(row)) colors.reset();
    }
    return colors.has_value();
  });
  // Transparency lets a frame skip what it does not change, so it gets any entry that is left.
  return {colors, has_transparent || !colors || colors->size() < kMaxColors, options};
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

}  // namespace

ApngWriter::ApngWriter(OutputFile& output, const Frames& frames, const PngOptions& options,
                       unsigned threads)
    : effort_(options.effort),
      layout_(survey_colors(frames, options)),
      writer_(output, layout_, {0, 0, frames.info.width, frames.info.height},
              static_cast<std::uint32_t>(frames.selection.count()), frames.info.plays),
      jobs_(threads, [this](const Compressed& frame) { writer_.add(frame.control, frame.data); }) {}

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
  // Blending cannot make a pixel transparent, and `before` is empty for the first frame.
  bool can_blend = layout_.has_transparent() && !before.rect().empty();
  Picture& sparse = before;
  for (std::size_t i = 0; i < sparse.pixels().size(); ++i) {
    const bool same = sparse.pixels()[i] == after.pixels()[i];
    can_blend &= same | (after.pixels()[i] != 0);
    sparse.pixels()[i] = same ? 0 : after.pixels()[i];
  }
  const bool try_both = effort_ == Effort::max || after.pixels().size() <= kTryBothPixels;
  control.blend_over = can_blend && (try_both || novelty(sparse) < novelty(after));
  Compressed best{control, layout_.compress(control.blend_over ? sparse : after)};
  if (control.blend_over && try_both) {
    control.blend_over = false;
    if (ByteVector data = layout_.compress(after); data.size() < best.data.size()) {
      best = {control, std::move(data)};
    }
  }
  return best;
}

void ApngWriter::add(const Shot& shot) {
  Rect rect = shot.changed;
  Picture before;
  if (shown_.rect().empty()) {
    shown_ = Picture::transparent({0, 0, shot.picture.width, shot.picture.height});
  } else {
    rect = tighten(shot.picture, rect);
    if (rect.empty()) rect = {0, 0, 1, 1};
    before = shown_.cut(rect);
  }
  Picture after = picture_of(part_of(shot.picture, rect), rect.left, rect.top);
  shown_.paste(after);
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
