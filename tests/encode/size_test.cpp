// What the encoder achieves, so that a change which costs bytes or accuracy is a decision.

#include <cmath>
#include <map>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

struct Achieved {
  const char* clip;
  double quality;
  double bytes;
  double error;  // The mean over the frames of rms_error().
};

// When a change is meant to move these, copy in the lines that the failing test prints.
constexpr Achieved kAchieved[]{
    {"ball", 30, 8738, 3.45},      {"ball", 60, 13482, 2.252},    {"ball", 90, 25155, 1.818},
    {"sticker", 30, 5241, 2.142},  {"sticker", 60, 8235, 1.407},  {"sticker", 90, 12973, 0.89},
    {"ripples", 30, 22807, 9.751}, {"ripples", 60, 47821, 6.315}, {"ripples", 90, 54267, 6.18},
    {"still", 30, 11824, 9.561},   {"still", 60, 14001, 8.891},   {"still", 90, 14835, 8.836},
};

/// Ripples that drift sideways, under grain that is new in each frame.
Clip ripple_clip(std::uint32_t side, unsigned frames) {
  Clip clip{side, {}};
  Random grain(2);
  for (unsigned frame = 0; frame < frames; ++frame) {
    Pixels& pixels = clip.frames.emplace_back();
    for (std::uint32_t i = 0; i < side * side; ++i) {
      const std::uint32_t x = i % side + 2 * frame;
      const std::uint32_t y = i / side;
      const auto wave = [&](std::uint32_t phase) {
        return 2 * std::min(phase % 200, 200 - phase % 200) + grain.below(6);
      };
      Pixel pixel = kOpaqueBlack | wave(3 * x + y);
      pixel |= wave(x * y / 32) << 8;
      pixels.push_back(pixel | wave(x + 2 * y) << 16);
    }
  }
  return clip;
}

}  // namespace

TEST_CASE("bytes and error at a given quality stay within 3% of what was achieved") {
  const std::map<std::string, Clip> clips{{"ball", ball_clip(128, 8)},
                                          {"sticker", ball_clip(128, 8, false)},
                                          {"ripples", ripple_clip(96, 8)},
                                          {"still", ripple_clip(160, 1)}};
  for (const Achieved& achieved : kAchieved) {
    const Clip& clip = clips.at(achieved.clip);
    const ByteVector gif = clip.encoded({.quality = achieved.quality});
    const Shown shown = show(gif);
    REQUIRE(shown.pictures.size() == clip.frames.size());
    double error = 0;
    for (std::size_t i = 0; i < clip.frames.size(); ++i) {
      error +=
          rms_error(shown.pictures[i], clip.frames[i]) / static_cast<double>(clip.frames.size());
    }
    // A gain fails too, or it would hide a later loss.
    const auto near = [](double now, double before) {
      return std::abs(now - before) <= 0.03 * before;
    };
    const bool holds =
        near(static_cast<double>(gif.size()), achieved.bytes) && near(error, achieved.error);
    CHECK_MESSAGE(holds, "now {\"", std::string(achieved.clip), "\", ", achieved.quality, ", ",
                  gif.size(), ", ", std::round(1000 * error) / 1000, "},");
  }
}

}  // namespace gifwright::test
