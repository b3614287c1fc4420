#include "clip/redacted.hpp"

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"
#include "frame/difference.hpp"

namespace gifwright {
namespace {

/// It shows on light and on dark, so that viewers see that something is hidden.
constexpr Pixel kRedactionGray = 0xFF808080;

void fill_in(Picture& part, std::span<const Rect> areas, const Rect& whole) {
  for (const Rect& area : areas) {
    if (intersect(area, whole).empty()) {
      fail({ErrorCode::invalid_argument, "an area to redact lies outside the picture of " +
                                             dimensions(whole.width, whole.height)});
    }
    const Rect hidden = intersect(area, part.rect());
    for (std::uint32_t y = hidden.top; y < hidden.bottom() && !hidden.empty(); ++y)
      std::fill_n(part.at(hidden.left, y), hidden.width, kRedactionGray);
  }
}

}  // namespace

bool Redacted::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  if (receiver.detail == Detail::times) return input().play(span, direction, receiver);
  Picture canvas;
  const auto take = [&](TimedFrame frame) {
    const Rect whole = rect_of(frame.picture);
    const bool is_new = whole != canvas.rect();
    const Rect area = is_new ? whole : frame.changed;
    Picture part = picture_of(part_of(frame.picture, area), area.left, area.top);
    fill_in(part, areas_, whole);
    if (is_new) canvas.reshape(whole);
    frame.changed = is_new ? whole : differing(canvas, part, area);
    canvas.paste(part);
    frame.picture = canvas.view();
    GifFrame gif = frame.gif ? *frame.gif : GifFrame{};
    gif.canvas = &canvas;
    if (frame.gif) frame.gif = &gif;
    return receiver.take(frame);
  };
  return input().play(span, direction, {take, Detail::pictures, receiver.take_blocks});
}

}  // namespace gifwright
