// The eye misses a wrong hue in one pixel, and sees it at once over an area.

#include <cmath>
#include <complex>

#include "lossy/goal_kernels.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

constexpr std::uint32_t kRoomSide = 128;

/// Cb and Cr, in levels.
using Chroma = std::complex<double>;

Chroma mean_chroma(const Pixels& picture, const Rect& area) {
  Chroma sum;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      const Color color = to_color(picture[y * kRoomSide + x]);
      const double luma = 0.299 * color.red + 0.587 * color.green + 0.114 * color.blue;
      sum += Chroma(0.564 * (color.blue - luma), 0.713 * (color.red - luma));
    }
  }
  return sum / static_cast<double>(area.area());
}

/// Gray folds that have drifted by `shift` pixels, with so much more red and blue in `object`.
Pixels room(double shift, const Rect& object, double red, double blue) {
  Pixels pixels;
  for (std::uint32_t y = 0; y < kRoomSide; ++y) {
    for (std::uint32_t x = 0; x < kRoomSide; ++x) {
      const double gray = 130 + 18 * std::sin((x + shift) / 3 + y / 9.0) + 14 * std::sin(y / 2.3);
      const double tint = intersect(object, {x, y, 1, 1}).empty() ? 0 : 1;
      const auto byte = [&](double more) {
        return static_cast<std::uint8_t>(std::lround(gray + tint * more));
      };
      // Green makes up for the others, so that only the hue tells the object from the room.
      pixels.push_back(to_pixel({byte(red), byte(-0.51 * red - 0.19 * blue), byte(blue)}));
    }
  }
  return pixels;
}

}  // namespace

TEST_CASE("an object that comes in late has its own hue in every frame, at a low quality") {
  const auto place = [](std::uint32_t frame) { return Rect{4 + 6 * frame, 50, 20, 20}; };
  constexpr std::uint32_t kEntrance = 4;
  Clip clip{kRoomSide, {}, 50};
  for (std::uint32_t frame = 0; frame < 14; ++frame) {
    clip.frames.push_back(room(2.0 * frame, frame < kEntrance ? Rect{} : place(frame), -12, 30));
  }
  const Shown shown = show(clip.encoded({.quality = 50}));
  REQUIRE(shown.pictures.size() == clip.frames.size());
  for (std::uint32_t frame = kEntrance; frame < clip.frames.size(); ++frame) {
    CAPTURE(frame);
    // The object is 19 levels from gray.
    CHECK(std::abs(mean_chroma(shown.pictures[frame], place(frame)) -
                   mean_chroma(clip.frames[frame], place(frame))) < 3);
  }
}

TEST_CASE("an area that only changes its hue is drawn again") {
  constexpr Rect kWall{32, 32, 64, 64};
  Clip clip{kRoomSide, {}, 50};
  for (int frame = 0; frame < 16; ++frame) {
    clip.frames.push_back(room(0, kWall, 1.5 * frame, 0));
  }
  const Shown shown = show(clip.encoded({.quality = 40}));
  // In the end, the wall is 16 levels from gray.
  CHECK(std::abs(mean_chroma(shown.pictures.back(), kWall) -
                 mean_chroma(clip.frames.back(), kWall)) < 5);
}

TEST_CASE("a stale pixel costs more if the rows above it are wrong in the same way") {
  const Pixel gray = to_pixel({128, 128, 128});
  const Goal goal{Goal::pack(128, 128, 128), {1, 0.5F, 0}};
  const auto cost_of_last = [&](std::uint8_t blue_in_even_rows) {
    AreaErrors area{};
    float cost = 0;
    for (int row = 0; row < 12; ++row) {
      const Pixel shown =
          to_pixel({128, 128, row % 2 == 0 ? blue_in_even_rows : std::uint8_t{138}});
      goal_kernels().price_canvas(&cost, area, &goal, &gray, &shown, 1);
    }
    return cost;
  };
  CHECK(cost_of_last(138) > 2 * cost_of_last(118));
}

}  // namespace gifwright::test
