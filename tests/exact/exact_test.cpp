#include "support/test.hpp"

namespace gifwright::test {
namespace {

Pixels distinct_colors(Pixel first, unsigned count) {
  Pixels pixels;
  for (Pixel i = 0; i < count; ++i) pixels.push_back(kOpaqueBlack | (first + i) * 4099);
  return pixels;
}

void check_exact(const Clip& clip, EncoderOptions options = {}) {
  options.keep_duplicates = true;
  const Shown shown = show(clip.encoded(options), {.strict = true});
  CHECK(shown.status.ok());
  CHECK(shown.pictures == clip.frames);
}

}  // namespace

TEST_CASE("one-color, 1x1 and fully transparent frames are stored exactly") {
  check_exact({1, {{kRed}}});
  check_exact({1, {{kTransparent}}});
  check_exact({3,
               {Pixels(9, kTransparent), Pixels(9, kBlue), Pixels(9, kTransparent),
                Pixels(9, kTransparent)}});
}

TEST_CASE("black does not turn transparent") {
  check_exact({2, {{kOpaqueBlack, kTransparent}, {kTransparent, kOpaqueBlack}}});
}

TEST_CASE("256 opaque colors are stored exactly") {
  check_exact({16, {distinct_colors(0, 256)}});
  check_exact({16, {distinct_colors(0, 256), distinct_colors(300, 256)}});
}

TEST_CASE("a canvas may gather more than 256 colors, if each change fits") {
  Clip clip{30, {Pixels(900, kWhite)}};
  for (std::ptrdiff_t part = 0; part < 4; ++part) {
    clip.frames.push_back(clip.frames.back());
    std::ranges::copy(distinct_colors(static_cast<Pixel>(200 * part), 200),
                      clip.frames.back().begin() + 200 * part);
  }
  check_exact(clip);
}

TEST_CASE("frames of a few colors are exact with every option, and leave no trails") {
  for (unsigned seed = 0; seed < 72; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Clip clip{1 + random.below(50), {}};
    Pixels picture = random_row(random, std::size_t{clip.width} * 20);
    for (unsigned left = 1 + random.below(12); left > 0; --left) {
      clip.frames.push_back(picture);
      const std::size_t start = random.below(picture.size());
      std::ranges::copy(random_row(random, random.below(picture.size() - start)), &picture[start]);
    }
    check_exact(clip, {.effort = static_cast<Effort>(seed % 3),
                       .interlace = seed % 2 == 0,
                       .full_frames = seed % 5 == 0});
  }
}

TEST_CASE("a picture that fills many tables is exact, and more effort makes it smaller") {
  Clip clip{300, {{}}};
  for (const Pixel symbol : Random(1).symbols(150000, 100)) {
    clip.frames[0].push_back(kOpaqueBlack | symbol);
  }
  check_exact(clip);
  CHECK(clip.encoded().size() < clip.encoded({.effort = Effort::fast}).size());
}

TEST_CASE("a frame stores only the rectangle that changed") {
  Clip clip{10, {Pixels(100, kRed), Pixels(100, kRed)}};
  clip.frames[1][34] = clip.frames[1][55] = kBlue;
  CHECK(show(clip.encoded()).frames[1].rect == Rect{4, 3, 2, 3});
  CHECK(show(clip.encoded({.full_frames = true})).frames[1].rect == Rect{0, 0, 10, 10});
}

TEST_CASE("a still is GIF87a unless it needs an extension") {
  CHECK(show(Clip{1, {{kRed}}}.encoded()).info.version == Version::gif87a);
  CHECK(show(Clip{1, {{kTransparent}}}.encoded()).info.version == Version::gif89a);
}

TEST_CASE("soft alpha keeps its color or takes the matte, and never turns black") {
  const Clip clip{3, {{0x7F0000FF, 0x800000FF, 0x000000FF}}};
  CHECK(show(clip.encoded()).pictures[0] == Pixels{kTransparent, kRed, kTransparent});
  CHECK(show(clip.encoded({.matte = Color{255, 255, 255}, .alpha_threshold = 0})).pictures[0] ==
        Pixels{0xFF8080FF, 0xFF7F7FFF, kWhite});
}

TEST_CASE("cropping comes before resizing, and one side keeps the aspect ratio") {
  const Shown shown = show(ball_clip(40, 1).encoded({.crop = Rect{5, 5, 30, 10}, .width = 15}));
  CHECK(std::pair(shown.info.width, shown.info.height) == std::pair(15U, 5U));
}

TEST_CASE("bad options and pictures are refused by name") {
  const Clip dot{1, {{kRed}}};
  CHECK_THROWS_WITH(static_cast<void>(dot.encoded({.quality = 0.5})), doctest::Contains("quality"));
  CHECK_THROWS_WITH(static_cast<void>(dot.encoded({.crop = Rect{1, 0, 1, 1}})),
                    doctest::Contains("crop"));
  CHECK_THROWS_WITH(static_cast<void>(dot.encoded({.plays = 65537})), doctest::Contains("65536"));
  CHECK_THROWS_WITH(static_cast<void>(Clip{65536, {Pixels(65536)}}.encoded()),
                    doctest::Contains("65535"));
  CHECK_THROWS_WITH(static_cast<void>(Clip{1, {{kRed}, {kRed, kRed}}}.encoded()),
                    doctest::Contains("1x2"));
  CHECK_THROWS_WITH(static_cast<void>(Clip{1, {}}.encoded()), doctest::Contains("one frame"));
}

}  // namespace gifwright::test
