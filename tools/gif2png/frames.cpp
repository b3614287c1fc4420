#include "gif2png/frames.hpp"

#include <array>
#include <utility>

#include "files/formats.hpp"

namespace gifwright::tools {
namespace {

/// A stored image on nothing. Pixels that a damaged one lacks stay transparent.
Picture stored_picture(const Frame& frame, const Indices& indices) {
  std::array<Pixel, 256> palette{};
  palette.fill(kOpaqueBlack);
  std::ranges::transform(indices.table, palette.begin(), to_pixel);
  if (frame.transparent_index) palette[*frame.transparent_index] = kTransparent;

  // PNG has no empty pictures, so a frame without area is one transparent pixel.
  if (frame.rect.empty()) return Picture::transparent({0, 0, 1, 1});
  const std::uint32_t width = frame.rect.width;
  const std::uint32_t height = frame.rect.height;
  Picture picture = Picture::transparent({0, 0, width, height});
  std::uint64_t left = frame.rect.area() - indices.missing;
  for (std::uint32_t n = 0; left > 0; ++n) {
    const std::uint32_t y = frame.interlaced ? interlaced_row(n, height) : n;
    const Bytes row =
        indices.pixels.subspan(std::size_t{y} * width, std::min<std::uint64_t>(left, width));
    std::ranges::transform(row, picture.at(0, y), [&](std::uint8_t i) { return palette[i]; });
    left -= row.size();
  }
  return picture;
}

void put_on_matte(Picture& picture, const Rect& area, Color matte) {
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    std::ranges::replace(std::span(picture.at(area.left, y), area.width), kTransparent,
                         to_pixel(matte));
  }
}

}  // namespace

std::vector<Finding> Frames::play(const std::function<bool(const Shot&)>& take) const {
  Decoder decoder(decoding);
  Picture own;
  Rect changed;
  bool stopped = false;
  pump(input, decoder, [&] {
    const Frame& frame = decoder.frame();
    changed = unite(changed, frame.changed);
    if (!selection.contains(frame.number)) return true;

    if (raw) {
      const Indices* indices = decoder.indices();
      Relay(input.name()).check(decoder.status());
      own = stored_picture(frame, *indices);
      changed = own.rect();
    } else if (matte) {
      if (own.rect().empty()) own = Picture::transparent({0, 0, info.width, info.height});
      paste(own, part_of(decoder.canvas(), changed), changed.left, changed.top);
    }
    if (matte) put_on_matte(own, changed, *matte);
    const bool goes_on =
        take({raw || matte ? own.view() : decoder.canvas(), std::exchange(changed, {}), frame});
    const bool rest_matters =
        frame.number < selection.last() || decoding.strict || frame.number + 1 == info.frame_count;
    stopped = !goes_on || !rest_matters;
    return !stopped;
  });
  std::vector findings(decoder.findings().begin(), decoder.findings().end());
  // The decoder has scanned ahead, and what it found there does not touch the frames taken.
  if (stopped) {
    std::erase_if(findings,
                  [&](const Finding& found) { return found.frame > decoder.frame().number; });
  }
  return findings;
}

}  // namespace gifwright::tools
