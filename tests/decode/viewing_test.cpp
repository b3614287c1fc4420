// What a viewer asks of a Decoder besides frames: a clock, another file, and facts for its window.

#include "support/test.hpp"

namespace gifwright::test {
namespace {

constexpr Rect kLeftDot{0, 0, 1, 1};
constexpr Rect kBothDots{0, 0, 2, 1};

/// Red for 30 ms, then green for 50.
Gif red_then_green(unsigned repeats) {
  return Gif(1, 1).loop(repeats).control(30).image(kLeftDot, {0}).control(50).image(kLeftDot, {1});
}

auto play(Decoder& decoder, std::uint64_t time_ms) {
  const Cue cue = decoder.play_to(time_ms);
  const Pixels shown = pixels_of(decoder.canvas());
  return std::tuple(cue.step, shown.empty() ? kTransparent : shown[0], cue.wait_ms, cue.late_ms);
}

Info probed(const Gif& gif) {
  Info info;
  REQUIRE(probe(memory_source(gif.end()), info).ok());
  return info;
}

}  // namespace

TEST_CASE("playing by the clock tells how long each frame has left, until the plays are over") {
  const ByteVector twice = red_then_green(1).end();
  Decoder decoder;
  decoder.open(twice);
  CHECK(play(decoder, 0) == std::tuple(Step::ready, kRed, 30, 0));
  CHECK(decoder.play_to(29).changed.empty());
  CHECK(decoder.play_to(30).changed == kLeftDot);
  CHECK(play(decoder, 79) == std::tuple(Step::ready, kGreen, 1, 0));
  CHECK(play(decoder, 85) == std::tuple(Step::ready, kRed, 25, 0));
  CHECK(play(decoder, 110) == std::tuple(Step::finished, kGreen, 0, 0));
  CHECK(play(decoder, UINT64_MAX) == std::tuple(Step::finished, kGreen, 0, 0));

  const ByteVector forever = red_then_green(0).end();
  decoder.reset();
  decoder.open(forever);
  CHECK(play(decoder, 8'000'000'040) == std::tuple(Step::ready, kGreen, 40, 0));

  const ByteVector still = Gif(1, 1).loop(0).image(kLeftDot, {2}).end();
  decoder.reset();
  decoder.open(still);
  CHECK(play(decoder, 0) == std::tuple(Step::finished, kBlue, 0, 0));
}

TEST_CASE("playing by the clock stays at the last whole frame while the next one is late") {
  const ByteVector gif = red_then_green(0).end();
  Decoder decoder;
  CHECK(play(decoder, 7) == std::tuple(Step::need_more, kTransparent, 20, 7));
  decoder.feed(Bytes(gif).first(gif.size() - 3));
  CHECK(decoder.frame_at(45) == 1);
  CHECK(play(decoder, 45) == std::tuple(Step::need_more, kRed, 20, 15));
  CHECK(play(decoder, 500) == std::tuple(Step::need_more, kRed, 20, 470));
  decoder.feed(Bytes(gif).last(3).first(2));
  CHECK(play(decoder, 30) == std::tuple(Step::ready, kGreen, 50, 0));
  CHECK(play(decoder, 90) == std::tuple(Step::need_more, kGreen, 20, 10));
  decoder.finish();
  CHECK(play(decoder, 90) == std::tuple(Step::ready, kRed, 20, 0));
}

TEST_CASE("a viewer that follows the cues shows every frame of a file that arrives slowly") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const RandomAnimation animation(seed, 20);
    Decoder decoder;
    Bytes rest = animation.gif;
    Pixels window(animation.pictures[0].size());
    std::vector<Pixels> seen;
    for (std::uint64_t time_ms = 0; seen.size() < animation.pictures.size();) {
      const std::size_t size = std::min<std::size_t>(rest.size(), 1 + seed * 3);
      decoder.feed(rest.first(size));
      rest = rest.subspan(size);
      const Cue cue = decoder.play_to(time_ms);
      REQUIRE(cue.step != Step::failed);
      const Info& info = decoder.info();
      const Surface surface{reinterpret_cast<std::uint8_t*>(window.data()), info.width, info.height,
                            info.width * sizeof(Pixel)};
      REQUIRE(decoder.copy_to(surface, cue.changed).ok());
      if (cue.step != Step::need_more) seen.push_back(window);
      time_ms += (cue.step == Step::ready ? cue.wait_ms : 5) - cue.late_ms;
    }
    CHECK(seen == animation.pictures);
  }
}

TEST_CASE("playing by the clock fails at a limit, and without the bytes to go back") {
  const ByteVector gif = red_then_green(0).end();
  Decoder limited({.limits = {.max_frames = 1}});
  limited.open(gif);
  CHECK(limited.play_to(0).step == Step::ready);
  CHECK(limited.play_to(30).step == Step::failed);
  CHECK(limited.keep_good_frames().code() == ErrorCode::too_many_frames);
  CHECK(play(limited, 30) == std::tuple(Step::finished, kRed, 0, 0));

  Decoder forward_only({.seekable = false});
  forward_only.open(gif);
  CHECK(forward_only.play_to(0).step == Step::failed);
  CHECK(contains(forward_only.status().message(), "seekable"));
}

TEST_CASE("threads: a decoder that is reset keeps its options, and nothing of the last file") {
  Decoder decoder({.limits = {.max_frames = 12}, .threads = 3});
  for (unsigned seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    const RandomAnimation animation(seed, seed % 4 == 0 ? 400 : 20, 12);
    decoder.feed(seed % 3 == 0 ? Bytes(animation.gif).subspan(1) : animation.gif);
    const auto last = static_cast<std::uint32_t>(animation.pictures.size() - 1);
    for (const std::uint32_t number : {last, last / 2}) {
      REQUIRE(decoder.seek(number) == (seed % 3 == 0 ? Step::failed : Step::ready));
      if (seed % 3 != 0) CHECK(pixels_of(decoder.canvas()) == animation.pictures[number]);
    }
    decoder.preview();
    decoder.reset();
    CHECK(decoder.status().ok());
    CHECK(decoder.findings().empty());
    CHECK(std::tuple(decoder.info().frame_count, decoder.canvas().width, decoder.frame().delay_ms,
                     decoder.indices()) == std::tuple(0, 0, 0, nullptr));
  }
  Gif long_one(1, 1);
  for (int n = 0; n < 13; ++n) long_one.image(kLeftDot, {0});
  decoder.feed(long_one.bytes);
  CHECK(decoder.seek(12) == Step::failed);
}

TEST_CASE("the info has the background color and the shape of a pixel") {
  Gif gif = Gif(1, 1).image(kLeftDot, {0});
  CHECK(probed(gif).pixel_aspect == 1);
  gif.bytes[11] = 2;
  gif.bytes[12] = 113;
  CHECK(probed(gif).background == Color{0, 0, 255});
  CHECK(probed(gif).pixel_aspect == 2);
  gif.bytes[11] = 4;
  CHECK(!probed(gif).background);
  CHECK(!probed(Gif(1, 1, false).image(kLeftDot, {0})).background);
}

TEST_CASE("only transparency that can reach a picture counts") {
  const auto covered = [](unsigned disposal) {
    return Gif(2, 1).control(0, disposal).image(kBothDots, {0, 1});
  };
  CHECK(!probed(covered(1).control(0, 0, 3).image(kLeftDot, {3})).may_be_transparent);
  CHECK(!probed(covered(2).control(0, 2).image(kBothDots, {2, 2})).may_be_transparent);
  CHECK(probed(covered(2).image(kLeftDot, {2})).may_be_transparent);
  CHECK(probed(covered(3).image(kLeftDot, {2})).may_be_transparent);
  CHECK(probed(Gif(2, 1).image(kLeftDot, {0})).may_be_transparent);
  CHECK(probed(Gif(1, 1).control(0, 0, 3).image(kLeftDot, {3})).may_be_transparent);

  const ByteVector damaged = Gif(2, 1).codes(kBothDots, {4, 2, 5}).end();
  Decoder decoder;
  decoder.open(damaged);
  REQUIRE(decoder.next() == Step::ready);
  CHECK(decoder.info().may_be_transparent);
}

TEST_CASE("no picture has a transparent pixel where the info rules that out") {
  unsigned opaque_files = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    Gif gif(2, 1);
    for (unsigned count = 1 + random.below(4); count > 0; --count) {
      gif.control(0, random.below(5), random.one_in(4) ? 3 : -1);
      random.one_in(2) ? gif.image(kBothDots, {3, 3}) : gif.image({random.below(2), 0, 1, 1}, {3});
    }
    const auto has_hole = [](const Pixels& picture) {
      return picture[0] == kTransparent || picture[1] == kTransparent;
    };
    const bool transparent = std::ranges::any_of(show(gif.end()).pictures, has_hole);
    REQUIRE(probed(gif).may_be_transparent == transparent);
    opaque_files += transparent ? 0 : 1;
  }
  CHECK(opaque_files > 300);
}

}  // namespace gifwright::test
