#include "transform/block_colors.hpp"

#include "color/bayer.hpp"
#include "transform/resize.hpp"

namespace gifwright {
namespace {

/// A stretch of pixels along one side that all come from the same pixel of the source.
struct BlockSide {
  std::uint32_t source;
  std::uint32_t start;
  std::uint32_t length;
};

/// The blocks that the pixels from `start` to `end` lie in. `blocks` of them share `length` pixels,
/// of which the first is `origin`.
std::vector<BlockSide> blocks_between(std::uint32_t start, std::uint32_t end, std::uint32_t origin,
                                      std::uint32_t length, std::uint32_t blocks) {
  std::vector<BlockSide> sides;
  for (std::uint32_t at = start; at < end; ++at) {
    const std::uint32_t source = nearest_source(at - origin, blocks, length);
    if (sides.empty() || sides.back().source != source) sides.push_back({source, at, 0});
    ++sides.back().length;
  }
  return sides;
}

/// Errors beyond this come from a color that the palette cannot mix, and would only smear.
constexpr Tone kMostCarried{64, 32, 32, 0};

}  // namespace

void BlockColors::apply(Picture& picture, const Rect& placed, const Rect& blocks) const {
  const Rect area = intersect(picture.rect(), placed);
  const std::vector columns =
      blocks_between(area.left, area.right(), placed.left, placed.width, blocks.width);
  // Floyd and Steinberg's errors for this row and the next, with a spare entry on either side.
  std::vector<Tone> errors(columns.size() + 2);
  std::vector<Tone> below(errors.size());
  for (const BlockSide& row :
       blocks_between(area.top, area.bottom(), placed.top, placed.height, blocks.height)) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Pixel own = *picture.at(columns[i].start, row.start);
      if (own == kTransparent) continue;
      Tone goal = to_tone(own);
      const NearestColor plain = palette_.nearest(goal);
      if (dither_ == Dither::ordered)
        goal[0] += bayer_offset(columns[i].source, row.source) * palette_.spacing(plain.nearest);
      if (dither_ == Dither::diffusion) goal += clamp(errors[i + 1], -kMostCarried, kMostCarried);
      const std::size_t rank = plain.distance == 0 ? plain.nearest : palette_.nearest(goal).nearest;
      for (std::uint32_t y = row.start; y < row.start + row.length; ++y) {
        std::fill_n(picture.at(columns[i].start, y), columns[i].length,
                    to_pixel(colors_[palette_.index(rank)]));
      }
      const Tone sixteenth = (goal - palette_.tone(rank)) / 16;
      errors[i + 2] += 7 * sixteenth;
      below[i] += 3 * sixteenth;
      below[i + 1] += 5 * sixteenth;
      below[i + 2] += sixteenth;
    }
    errors.swap(below);
    std::ranges::fill(below, Tone{});
  }
}

}  // namespace gifwright
