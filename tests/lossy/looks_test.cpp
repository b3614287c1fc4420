// Flaws that an average overlooks, and an eye does not.

#include <cmath>
#include <set>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

constexpr std::uint32_t kSide = 128;

Pixel rgb(double red, double green, double blue) {
  const auto byte = [](double value) { return static_cast<std::uint8_t>(std::lround(value)); };
  return to_pixel({byte(red), byte(green), byte(blue)});
}

Pixels paint(auto color_at) {
  Pixels pixels;
  for (std::uint32_t y = 0; y < kSide; ++y) {
    for (std::uint32_t x = 0; x < kSide; ++x) pixels.push_back(color_at(x, y));
  }
  return pixels;
}

/// Muted colors, far more of them than a table holds.
Pixel waves(double x, double y) {
  return rgb(128 + 70 * std::sin(x / 9), 128 + 70 * std::sin(y / 7),
             128 + 70 * std::sin((x + y) / 13));
}

int channel_error(Pixel a, Pixel b, unsigned channel) {
  return static_cast<int>(a >> 8 * channel & 255) - static_cast<int>(b >> 8 * channel & 255);
}

/// The root mean square of the error that remains after averaging over blocks of 8x8.
double banding(const Pixels& shown, const Pixels& source) {
  constexpr std::size_t kBlocks = kSide / 8;
  std::vector<double> means(kBlocks * kBlocks * 3);
  for (std::size_t i = 0; i < source.size(); ++i) {
    const std::size_t block = i / kSide / 8 * kBlocks + i % kSide / 8;
    for (unsigned channel = 0; channel < 3; ++channel) {
      means[3 * block + channel] += channel_error(shown[i], source[i], channel) / 64.0;
    }
  }
  double sum = 0;
  for (const double mean : means) sum += mean * mean;
  return std::sqrt(sum / static_cast<double>(means.size()));
}

/// The largest error in a channel, within a rectangle.
int worst_error(const Pixels& shown, const Pixels& source, const Rect& area) {
  int worst = 0;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    for (std::uint32_t i = y * kSide + area.left; i < y * kSide + area.right(); ++i) {
      for (unsigned channel = 0; channel < 3; ++channel) {
        worst = std::max(worst, std::abs(channel_error(shown[i], source[i], channel)));
      }
    }
  }
  return worst;
}

bool lies_in(const Rect& area, std::uint32_t x, std::uint32_t y) {
  return !intersect(area, {x, y, 1, 1}).empty();
}

constexpr Rect kChart{0, 0, 96, 96};

/// Cells of this side, beside more colors than a table holds.
Clip heat_map(std::uint32_t cell) {
  Clip clip{kSide, {}};
  for (std::uint32_t frame = 0; frame < 4; ++frame) {
    clip.frames.push_back(paint([&](std::uint32_t x, std::uint32_t y) {
      if (!lies_in(kChart, x, y)) return waves(x, y);
      const std::uint32_t column = x / cell;
      const std::uint32_t row = y / cell;
      return waves(17.0 * column + 29 * frame, 13.0 * row + 5 * column + 11 * frame);
    }));
  }
  return clip;
}

}  // namespace

TEST_CASE("a large frame whose rows are alike is sampled in every column") {
  // The last row only makes too many colors for an exact frame.
  constexpr std::uint32_t kWidth = 1024;
  Pixels ramp;
  for (std::uint32_t y = 0; y < 256; ++y) {
    for (std::uint32_t x = 0; x < kWidth; ++x) {
      ramp.push_back(rgb(x >> 2, x >> 2, (x >> 2) ^ (y == 255 ? 1 : 0)));
    }
  }
  const Shown shown = show(Clip{kWidth, {ramp}}.encoded({.quality = 100, .effort = Effort::fast}));
  const std::set<Pixel> colors(shown.pictures.at(0).begin(), shown.pictures.at(0).end());
  CHECK(colors.size() > 200);
}

TEST_CASE("a single pixel of a pure color keeps it, up to the last frame") {
  constexpr std::array<Pixel, 5> kPure{kRed, kBlue, 0xFF00FF00, 0xFFFF00FF, kOpaqueBlack};
  const auto place = [](std::size_t frame, std::size_t dot) {
    return 700 + 2900 * dot + 3 * frame;
  };
  Clip clip{kSide, {}};
  for (std::size_t frame = 0; frame < 4; ++frame) {
    clip.frames.push_back(
        paint([&](double x, double y) { return waves(x + 3 * static_cast<double>(frame), y); }));
    for (std::size_t dot = 0; dot < kPure.size(); ++dot) {
      clip.frames.back()[place(frame, dot)] = kPure[dot];
    }
  }
  for (const double quality : {70, 90, 100}) {
    CAPTURE(quality);
    const Shown shown = show(clip.encoded({.quality = quality}));
    REQUIRE(shown.pictures.size() == 4);
    for (std::size_t frame = 0; frame < 4; ++frame) {
      for (std::size_t dot = 0; dot < kPure.size(); ++dot) {
        CHECK(rms_error({shown.pictures[frame][place(frame, dot)]}, {kPure[dot]}) < 6);
      }
    }
  }
}

TEST_CASE("what stands still is as good in the last frame as in the middle") {
  Clip clip{kSide, {}, 50};
  for (int frame = 0; frame < 16; ++frame) {
    // Every other stripe of 8 columns moves.
    clip.frames.push_back(paint([&](std::uint32_t x, std::uint32_t y) {
      return waves(x, y + (x / 8 % 2 == 0 ? 0.0 : 4.0 * frame));
    }));
  }
  const Shown shown = show(clip.encoded({.quality = 60}));
  REQUIRE(shown.pictures.size() == 16);
  const auto still_part = [](const Pixels& picture) {
    return paint([&](std::uint32_t x, std::uint32_t y) { return picture[y * kSide + (x & ~8U)]; });
  };
  const Pixels source = still_part(clip.frames[0]);
  CHECK(rms_error(still_part(shown.pictures[15]), source) <
        1.05 * rms_error(still_part(shown.pictures[8]), source));
}

TEST_CASE("a gradient shows no tiles, and at quality 100 no more than with full diffusion") {
  const Clip clip{kSide,
                  {paint([](double x, double y) { return rgb(60 + x, 40 + y, 230 - x / 2); })}};
  const auto banding_with = [&](EncoderOptions options) {
    options.max_colors = 32;  // That makes the tiles as large as on a wallpaper.
    return banding(show(clip.encoded(options)).pictures[0], clip.frames[0]);
  };
  CHECK(banding_with({}) < 0.7 * banding_with({.dither = Dither::none}));
  CHECK(banding_with({.quality = 100}) <
        1.15 * banding_with({.quality = 100, .dither = Dither::diffusion}));
}

TEST_CASE("a flat background returns to exactly its color when a shadow has passed") {
  for (const Color page : {Color{255, 255, 255}, Color{24, 119, 242}}) {
    Clip clip{kSide, {}};
    for (int center = 20; center < 110; center += 10) {
      clip.frames.push_back(paint([&](double x, double y) {
        const double distance = std::hypot(x - center, y - 64);
        const double light = 1 - 0.4 * std::exp(-distance * distance / 400);
        return distance < 14 ? waves(3 * x, 3 * y)
                             : rgb(page.red * light, page.green * light, page.blue * light);
      }));
    }
    for (const double quality : {20, 90}) {
      const Pixels last = show(clip.encoded({.quality = quality})).pictures.back();
      const auto is_clean = [&](Pixel source, Pixel shown) {
        return source != to_pixel(page) || shown == source;
      };
      CHECK(std::ranges::equal(clip.frames.back(), last, is_clean));
    }
  }
}

TEST_CASE("noise between two backgrounds that are one level apart is not drawn") {
  const Pixels page = paint([](double x, double y) {
    if (y < 32) return waves(3 * x, 3 * y);
    return std::hypot(x - 64, y - 88) < 28 ? rgb(254, 254, 254) : rgb(255, 255, 255);
  });
  Clip clip{kSide, {page}};
  const std::size_t still_bytes = clip.encoded().size();
  Random random(1);
  for (int frame = 0; frame < 20; ++frame) {
    Pixels& noisy = clip.frames.emplace_back(page);
    for (int i = 0; i < 40; ++i) noisy[kSide * 32 + random.below(kSide * 16)] ^= 0x010101;
  }
  CHECK(clip.encoded().size() < still_bytes + 1000);
}

TEST_CASE("the cells of a heat map are exact in every lossy frame") {
  const Clip clip = heat_map(16);
  for (const double quality : {50, 90}) {
    const Shown shown = show(clip.encoded({.quality = quality}));
    REQUIRE(shown.pictures.size() == clip.frames.size());
    for (std::size_t i = 0; i < clip.frames.size(); ++i) {
      CHECK(worst_error(shown.pictures[i], clip.frames[i], kChart) == 0);
    }
  }
}

TEST_CASE("a change that fits a color table is exact after a lossy frame too") {
  const Clip clip = heat_map(7);  // These cells are too small to count as flat.
  const Shown shown = show(clip.encoded());
  REQUIRE(shown.pictures.size() == clip.frames.size());
  CHECK(worst_error(shown.pictures[0], clip.frames[0], kChart) > 0);
  for (std::size_t i = 1; i < clip.frames.size(); ++i) {
    CHECK(worst_error(shown.pictures[i], clip.frames[i], kChart) == 0);
  }
}

TEST_CASE("a faint menu leaves no ghost when it closes") {
  constexpr Rect kMenu{37, 30, 50, 60};
  Clip clip{kSide, {}, 50};
  for (std::uint32_t frame = 0; frame < 24; ++frame) {
    clip.frames.push_back(paint([&](std::uint32_t x, std::uint32_t y) {
      // Two corners change all the time, so each frame's rectangle is the whole canvas.
      if (x + y < 20 || x + y > 2 * kSide - 22) return waves(5.0 * x + 9 * frame, 5.0 * y);
      const double shade = frame >= 6 && frame < 14 && lies_in(kMenu, x, y) ? 8 : 0;
      return rgb(225 + x / 8.0 - shade, 225 + y / 8.0 - shade, 240 - shade);
    }));
  }
  const Shown shown = show(clip.encoded({.quality = 90}));
  REQUIRE(shown.pictures.size() == clip.frames.size());
  const int before = worst_error(shown.pictures[5], clip.frames[5], kMenu);
  CHECK(before < 8);
  CHECK(worst_error(shown.pictures[14], clip.frames[14], kMenu) <= before + 1);
  CHECK(worst_error(shown.pictures[23], clip.frames[23], kMenu) <= before + 1);
}

TEST_CASE("a slow fade is followed, though no frame of it changes enough to be drawn") {
  Clip clip{kSide, {}, 50};
  for (int frame = 0; frame < 70; ++frame) {
    const double dark = std::min(frame, 60) / 2.0;
    clip.frames.push_back(paint([&](double x, double y) {
      return rgb(100 + x / 2 - dark, 100 + y / 2 - dark, 200 - (x + y) / 4 - dark);
    }));
  }
  const Shown shown = show(clip.encoded({.quality = 80}));
  const double at_first = banding(shown.pictures.front(), clip.frames.front());
  CHECK(banding(shown.pictures.back(), clip.frames.back()) < at_first + 1.5);
}

TEST_CASE("a background takes no color that a given palette lacks") {
  const std::array<Color, 2> palette{{{0, 0, 0}, {255, 255, 255}}};
  const Clip clip{kSide, {paint([](double x, double y) { return y < 64 ? kRed : waves(x, y); })}};
  CHECK(count_colors(show(clip.encoded({.palette = palette})).pictures) == 2);
}

}  // namespace gifwright::test
