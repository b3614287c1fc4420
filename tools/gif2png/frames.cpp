#include "gif2png/frames.hpp"

#include <array>
#include <utility>

#include "files/formats.hpp"

namespace gifwright::tools {
namespace {

/// A stored image on nothing. Pixels that a damaged one lacks stay transparent.
Bitmap stored_picture(const Frame& frame, const Indices& indices) {
  std::array<Rgba, 256> palette{};
  palette.fill(opaque({}));
  std::ranges::transform(indices.table, palette.begin(), opaque);
  if (frame.transparent_index) palette[*frame.transparent_index] = 0;

  // PNG has no empty pictures, so a frame without area is one transparent pixel.
  if (frame.rect.empty()) return {1, 1};
  Bitmap picture(frame.rect.width, frame.rect.height);
  std::uint64_t left = frame.rect.area() - indices.missing;
  using Pass = std::pair<std::uint32_t, std::uint32_t>;  // The first row, and the step.
  for (const auto& [first, step] : frame.interlaced
                                       ? std::vector<Pass>{{0, 8}, {4, 8}, {2, 4}, {1, 2}}
                                       : std::vector<Pass>{{0, 1}}) {
    for (std::uint32_t y = first; y < picture.height; y += step) {
      const Bytes row = indices.pixels.subspan(std::size_t{y} * picture.width,
                                               std::min<std::uint64_t>(left, picture.width));
      std::ranges::transform(row, picture.row(y).begin(),
                             [&](std::uint8_t i) { return palette[i]; });
      left -= row.size();
    }
  }
  return picture;
}

void put_on_matte(Bitmap& picture, const Rect& area, Color matte) {
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    std::ranges::replace(picture.row(y).subspan(area.left, area.width), Rgba{0}, opaque(matte));
  }
}

}  // namespace

std::vector<Finding> Frames::play(const std::function<bool(const Shot&)>& take) const {
  Decoder decoder(decoding);
  Bitmap own;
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
      if (own.pixels.empty()) own = Bitmap(info.width, info.height);
      own.paste(part_of(decoder.canvas(), changed), changed.left, changed.top);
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
