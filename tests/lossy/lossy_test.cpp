#include <set>
#include <utility>

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("size rises and error falls with quality") {
  const Clip clip = ball_clip(96, 4);
  std::size_t last_size = 0;
  double last_error = 20;
  for (const double quality : {1, 25, 50, 75, 90, 100}) {
    CAPTURE(quality);
    const ByteVector gif = clip.encoded({.quality = quality});
    const Shown shown = show(gif, {.strict = true});
    REQUIRE(shown.status.ok());
    const double error = rms_error(shown.pictures.back(), clip.frames.back());
    CHECK(gif.size() > std::exchange(last_size, gif.size()));
    CHECK(error < last_error);
    last_error = error;
  }
  CHECK(last_error < 3);
}

TEST_CASE("transparency is exact at any quality, dither and effort") {
  const Clip clip = ball_clip(64, 5, false);
  const auto is_hole = [](Pixel pixel) { return pixel == kTransparent; };
  for (unsigned turn = 0; turn < 12; ++turn) {
    const Shown shown = show(clip.encoded({.quality = 5 + 8 * turn,
                                           .effort = static_cast<Effort>(turn % 3),
                                           .dither = static_cast<Dither>(turn % 4),
                                           .interlace = turn % 5 == 0,
                                           .full_frames = turn % 7 == 0}),
                             {.strict = true});
    REQUIRE(shown.pictures.size() == clip.frames.size());
    for (std::size_t i = 0; i < clip.frames.size(); ++i) {
      CHECK(std::ranges::equal(shown.pictures[i], clip.frames[i], {}, is_hole, is_hole));
      CHECK(rms_error(shown.pictures[i], clip.frames[i]) < 12);
    }
  }
}

TEST_CASE("still areas stay still, and a moving object leaves no ghost") {
  const Clip clip = ball_clip(100, 10);
  const Shown shown = show(clip.encoded());
  CHECK(std::equal(&shown.pictures[0][0], &shown.pictures[0][2500], shown.pictures.back().begin()));
  for (std::size_t i = 0; i < 10000; ++i) {
    REQUIRE(rms_error({shown.pictures.back()[i]}, {clip.frames.back()[i]}) < 25);
  }
}

TEST_CASE("a flat area stays flat") {
  Clip clip = ball_clip(100, 1);
  std::fill_n(clip.frames[0].begin(), 2000, 0xFF30E090);
  const Pixels picture = show(clip.encoded({.quality = 60})).pictures[0];
  CHECK(std::count(picture.begin(), picture.begin() + 1900, picture[0]) == 1900);
}

TEST_CASE("a scene cut is as clean as a first frame") {
  Clip clip = ball_clip(80, 4);
  for (Pixel& pixel : clip.frames[3]) pixel ^= 0xFFFFFF;
  const Shown shown = show(clip.encoded());
  CHECK(rms_error(shown.pictures[3], clip.frames[3]) <
        1.3 * rms_error(shown.pictures[0], clip.frames[0]));
}

TEST_CASE("threads: the bytes are the same for any number") {
  const Clip clip = ball_clip(240, 3);
  const ByteVector alone = clip.encoded({.width = 230});
  CHECK(clip.encoded({.width = 230, .threads = 5}) == alone);
  ByteVector one;
  ByteVector four;
  const RandomAnimation animation(5, 150, 20);
  REQUIRE(optimize(memory_source(animation.gif), vector_sink(one)).ok());
  REQUIRE(optimize(memory_source(animation.gif), vector_sink(four), {{.threads = 4}}).ok());
  CHECK(one == four);
}

TEST_CASE("threads: frames that are large enough to be copied in bands give the same bytes") {
  const Clip clip = ball_clip(401, 2);
  CHECK(clip.encoded({.effort = Effort::fast, .threads = 3}) ==
        clip.encoded({.effort = Effort::fast}));
}

TEST_CASE("a bound on colors holds for the whole animation") {
  for (const bool on_sky : {true, false}) {
    for (const std::uint32_t colors : {2U, 16U, 256U}) {
      const Shown shown = show(ball_clip(64, 4, on_sky).encoded({.max_colors = colors}));
      REQUIRE(shown.status.ok());
      REQUIRE(shown.info.duration_ms == 400);
      CHECK(count_colors(shown.pictures) <= colors);
      CHECK(count_colors(shown.pictures) > colors / 4);
    }
  }
}

TEST_CASE("a given palette is all that is used, and dithering mixes it") {
  const std::array<Color, 2> palette{{{0, 0, 0}, {255, 255, 255}}};
  const Clip gray{64, {Pixels(4096, 0xFF606060)}};
  const auto whites = [&](Dither dither) {
    const Pixels picture = show(gray.encoded({.palette = palette, .dither = dither})).pictures[0];
    CHECK(std::ranges::count(picture, kWhite) + std::ranges::count(picture, kOpaqueBlack) == 4096);
    return static_cast<double>(std::ranges::count(picture, kWhite)) / 4096 * 255;
  };
  CHECK(whites(Dither::none) == 0);
  CHECK(whites(Dither::ordered) == doctest::Approx(0x60).epsilon(0.1));
  CHECK(whites(Dither::automatic) == doctest::Approx(0x60).epsilon(0.1));
}

TEST_CASE("a color to keep stays exact") {
  Clip clip = ball_clip(64, 3);
  const std::array kept{Color{21, 62, 249}};
  for (Pixels& frame : clip.frames) frame[200] = to_pixel(kept[0]);
  const Shown shown = show(clip.encoded({.quality = 5, .keep_colors = kept}));
  REQUIRE(shown.pictures.size() == 3);
  for (const Pixels& picture : shown.pictures) CHECK(picture[200] == to_pixel(kept[0]));
}

}  // namespace gifwright::test
