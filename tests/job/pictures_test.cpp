// What a job does to the pictures for stickers and marks.

#include "support/jobs.hpp"

namespace gifwright::test {
namespace {

void paint(Pixels& picture, std::uint32_t width, const Rect& area, Pixel color) {
  for (std::uint32_t y = area.top; y < area.bottom(); ++y)
    std::fill_n(&picture[y * width + area.left], area.width, color);
}

}  // namespace

TEST_CASE("two inputs that differ only where they are redacted give the same bytes") {
  const auto with_secret = [](std::uint32_t seed) {
    Random random(seed);
    Clip clip{48, std::vector(6, Pixels(48 * 32, kOpaqueBlack)), 400};
    for (std::uint32_t i = 0; i < 6; ++i) {
      paint(clip.frames[i], 48, {2, 2, 4 + i / 3 * 8, 6}, kWhite);
      for (std::uint32_t x = 0; x < 20 && (seed + i) % 2 == 0; ++x)
        paint(clip.frames[i], 48, {20 + x, 16, 1, 8}, kOpaqueBlack | random.below(1U << 24));
    }
    return clip.encoded({.keep_duplicates = true});
  };
  const std::array gifs{with_secret(1), with_secret(2)};
  for (const std::string options : {"mode=edit", "mode=edit plays=1", "mode=optimize", "width=20",
                                    "max-idle=0.5", "crop=auto", "colors=4", "max-size=300"}) {
    std::vector<ByteVector> results;
    for (const ByteVector& gif : gifs) {
      Job job = job_with("redact=10x8+20+16 redact=99x8+30+16 " + options);
      REQUIRE(job.add_gif(memory_source(gif)).ok());
      results.push_back(written_by(job));
    }
    CHECK_MESSAGE(results[0] == results[1], options);
  }
  CHECK(show(converted({2, {{kRed, kBlue}}}, "redact=1x1+1+0")).pictures[0] ==
        Pixels{kRed, 0xFF808080});
  CHECK_THROWS_WITH(converted({2, {{kRed, kBlue}}}, "redact=1x1+2+0"),
                    "an area to redact lies outside the picture of 2x1");
}

TEST_CASE("cutting out takes the ground, and keeps the same color where a figure encloses it") {
  Clip face{32, std::vector(2, Pixels(32 * 32, kWhite))};
  for (Pixels& frame : face.frames) {
    paint(frame, 32, {8, 8, 16, 16}, kBlue);
    paint(frame, 32, {9, 9, 6, 6}, kWhite);
  }
  paint(face.frames[1], 32, {8, 10, 1, 1}, kWhite);  // A gap opens in the outline.
  for (const char* options : {"cut-out=white", "cut-out=auto", "cut-out=white fuzz=20"}) {
    const std::vector<Pixels> got = show(converted(face, options)).pictures;
    CHECK(std::ranges::count(got.at(0), kTransparent) == 32 * 32 - 16 * 16);
    CHECK(std::ranges::count(got.at(0), kWhite) == 6 * 6);
    CHECK(std::ranges::count(got.at(1), kWhite) == 0);
  }
  const Clip sticker{3, {{kTransparent, kTransparent, kTransparent, kTransparent, kRed, kRed}}};
  CHECK(show(converted(sticker, "cut-out=auto")).pictures == sticker.frames);
  CHECK_THROWS_WITH(converted(face, "cut-out=white transparent=red"),
                    "give either --transparent or --cut-out");
}

TEST_CASE("fuzz around a drawn green spares a darker green in the figure") {
  // Their plain distances from the key are 127 and 40 of 442 levels, or 29% and 9%.
  constexpr Pixel kDark = 0xFF008000;
  constexpr Pixel kSpeck = 0xFF00D700;
  Clip drawing{32, {Pixels(32 * 32, 0xFF00FF00)}};
  paint(drawing.frames[0], 32, {4, 4, 24, 24}, kDark);
  paint(drawing.frames[0], 32, {0, 0, 2, 2}, kSpeck);
  const Pixels got = show(converted(drawing, "transparent=00ff00 fuzz=20")).pictures.at(0);
  CHECK(std::ranges::count(got, kDark) == 24 * 24);
  CHECK(std::ranges::count(got, kTransparent) == 32 * 32 - 24 * 24);
}

TEST_CASE("a noisy green screen with shadows goes at a wide range of fuzz, with a steady edge") {
  Random noise(3);
  Clip clip{64, {}};
  for (int frame = 0; frame < 8; ++frame) {
    Pixels& picture = clip.frames.emplace_back();
    for (std::uint32_t i = 0; i < 64 * 48; ++i) {
      const std::uint32_t x = i % 64;
      const double light = 0.6 + 0.4 * x / 63;
      // Skin, white and dark gray stand in three bands, with an edge that is half green.
      const double figure = i < 64 * 6 || i >= 64 * 42 || x < 20 || x > 44 ? 0 : x == 20 ? 0.5 : 1;
      const Pixel own = std::array{0x8CAAE0U, 0xF0F0F0U, 0x282828U}[i / (64 * 16)];
      Pixel pixel = kOpaqueBlack;
      for (unsigned c = 0; c < 3; ++c) {
        const double level =
            std::lerp(light * std::array{60, 210, 90}[c], own >> 8 * c & 0xFF, figure);
        pixel |= (static_cast<Pixel>(level) + noise.below(9)) << 8 * c;
      }
      picture.push_back(pixel);
    }
  }
  for (const std::string key : {"auto", "32aa4b fuzz=15", "32aa4b fuzz=40"}) {
    const std::vector<Pixels> got =
        show(converted(clip, "keep-duplicates cut-out=" + key)).pictures;
    std::size_t flips = 0;
    for (const Pixels& picture : got) {
      const auto kept =
          std::ranges::count_if(picture, [](Pixel pixel) { return pixel != kTransparent; });
      CHECK_MESSAGE((kept >= 24 * 36 && kept <= 25 * 36), key, " keeps ", kept);
      for (std::size_t i = 0; i < picture.size(); ++i)
        flips += (picture[i] == kTransparent) != (got[0][i] == kTransparent) ? 1 : 0;
    }
    CHECK(flips == 0);
  }
  for (const int fuzz : {3, 20}) {
    Job job = job_with("transparent=32aa4b fuzz=" + std::to_string(fuzz));
    REQUIRE(job.add_frames(source_of(clip)).ok());
    written_by(job);
    CHECK(contains(note_of(job, "speckles"), "--fuzz") == (fuzz == 3));
  }
}

TEST_CASE("a square preset keeps what moves, tells what it cut, and pads a logo instead") {
  Random random(9);
  Pixels scene(300 * 100);
  for (Pixel& pixel : scene) pixel = kOpaqueBlack + 0x010101 * (60 + 40 * random.below(3));
  Clip clip{300, std::vector(6, scene)};
  for (std::uint32_t i = 0; i < 6; ++i) paint(clip.frames[i], 300, {265, 10 * i, 30, 30}, kRed);
  Job job = job_with("preset=slack-emoji");
  REQUIRE(job.add_frames(source_of(clip)).ok());
  for (const Pixels& picture : show(written_by(job)).pictures)
    CHECK(std::ranges::count(picture, kRed) == 900);
  CHECK(contains(note_of(job, "cut_to_square"), "67% on the left; --fit pad"));

  Clip logo{120, {Pixels(120 * 40, kWhite)}};
  for (std::uint32_t x = 10; x < 110; x += 25) paint(logo.frames[0], 120, {x, 10, 20, 20}, kBlue);
  const Pixels padded = show(converted(logo, "preset=slack-emoji")).pictures[0];
  CHECK(std::ranges::count(padded, kBlue) == 4 * 400);
  CHECK(std::ranges::count(padded, kWhite) == 120 * 120 - 4 * 400);
}

TEST_CASE("an overlay that is too large is shrunk to fit, or to the width that is asked for") {
  const Pixels banner(200 * 20, kBlue);
  const auto blue_pixels = [&](const char* options, const char* place) {
    const Clip clip{40, {Pixels(40 * 40, kRed)}};
    Job job = job_with(options);
    REQUIRE(job.add_frames(source_of(clip)).ok());
    REQUIRE(job.add_overlay({[&](auto, auto) { return view_of(banner, 200); }, place}).ok());
    return std::ranges::count(show(written_by(job)).pictures[0], kBlue);
  };
  CHECK(blue_pixels("", "bottom-right") == 40 * 4);
  CHECK(blue_pixels("", "+0+0") == 40 * 20);
  CHECK(blue_pixels("overlay-width=50%", "center") == 20 * 2);
  CHECK(blue_pixels("overlay-width=30", "+0+0") == 30 * 3);
}

TEST_CASE("an animated overlay plays by its own clock, over pauses and stills too") {
  const Clip mark{1, {{kRed}, {kGreen}, {kBlue}}, 200};
  const auto shown = [&](const Clip& clip, const char* options) {
    Job job = job_with(options);
    REQUIRE(job.add_frames(source_of(clip)).ok());
    REQUIRE(job.add_animated_overlay(source_of(mark), "center").ok());
    std::string text;
    for (const auto& [picture, time_ms] : show(written_by(job)).timeline())
      text += (picture[0] == kRed     ? " red "
               : picture[0] == kGreen ? " green "
                                      : " blue ") +
              std::to_string(time_ms);
    return text;
  };
  const Clip slow{1, {{kWhite}, {kOpaqueBlack}}, 900};
  CHECK(shown(slow, "speed=2") == " red 200 green 200 blue 200 red 200 green 100");
  CHECK(shown(slow, "start=1.2 reverse") == " red 200 green 200 blue 200");
  CHECK(shown({1, {{kWhite}}}, "") == " red 200 green 200 blue 200");
}

TEST_CASE("picked frames are a still only if they are one, however long the others last") {
  const Clip clip{1, {{kWhite}, {kOpaqueBlack}, {kWhite}, {kOpaqueBlack}}};
  const ByteVector gif = converted(clip, "delay=100,100,100,5000", SourceKind::pictures);
  const Clip mark{1, {{kRed}, {kGreen}, {kBlue}}, 200};
  const auto duration_ms = [&](const char* options) {
    Job job = job_with(options);
    REQUIRE(job.add_gif(memory_source(gif)).ok());
    REQUIRE(job.add_animated_overlay(source_of(mark), "center").ok());
    return show(written_by(job)).info.duration_ms;
  };
  CHECK(duration_ms("frames=0-2") == 300);
  CHECK(duration_ms("frames=0") == 600);
  CHECK(duration_ms("frames=last") == 600);
}

TEST_CASE("a dark window in a black border loses only that border") {
  Clip terminal{60, {Pixels(60 * 40, kOpaqueBlack)}};
  paint(terminal.frames[0], 60, {5, 5, 50, 30}, kOpaqueBlack | 0x1E1E1E);
  paint(terminal.frames[0], 60, {10, 10, 8, 6}, kWhite);
  const Info info = show(converted(terminal, "crop=auto")).info;
  CHECK(info.width == 50);
  CHECK(info.height == 30);
}

}  // namespace gifwright::test
