#include "support/test.hpp"

namespace gifwright::test {
namespace {

/// Each frame is one pixel of its own color.
Clip counting_clip(unsigned frames, double duration_ms) {
  Clip clip{1, {}, duration_ms};
  for (Pixel i = 0; i < frames; ++i) clip.frames.push_back({kOpaqueBlack | i});
  return clip;
}

std::vector<std::uint32_t> delays_of(const ByteVector& gif) {
  std::vector<std::uint32_t> delays;
  for (const Frame& frame : show(gif).frames) delays.push_back(frame.stored_delay_ms);
  return delays;
}

}  // namespace

TEST_CASE("every frame rate lasts as long as its source, with no delay under 20 ms") {
  for (const double fps : {7.0, 24.0, 29.97, 30.0, 50.0, 60.0, 144.0, 1000.0}) {
    CAPTURE(fps);
    const ByteVector gif = counting_clip(180, 1000 / fps).encoded();
    CHECK(std::abs(static_cast<double>(show(gif).info.duration_ms) - 180000 / fps) <= 5);
    CHECK(std::ranges::min(delays_of(gif)) >= 20);
    if (fps <= 50) CHECK(delays_of(gif).size() == 180);
  }
}

TEST_CASE("merged duplicates keep the pause they made") {
  const Clip clip{1, {{kRed}, {kRed}, {kRed}, {kBlue}, {kBlue}}, 50};
  CHECK(delays_of(clip.encoded()) == std::vector{150U, 100U});
  CHECK(delays_of(clip.encoded({.keep_duplicates = true})) == std::vector(5, 50U));
}

TEST_CASE("resampling keeps the duration, and speed divides it") {
  const Clip clip = counting_clip(20, 50);
  CHECK(delays_of(clip.encoded({.fps = 5})) == std::vector(5, 200U));
  CHECK(show(clip.encoded({.speed = 2})).info.duration_ms == 500);
}

TEST_CASE("a delay that GIF cannot hold is split") {
  const Shown shown = show(counting_clip(2, 700000).encoded());
  REQUIRE(shown.timeline().size() == 2);
  CHECK(shown.timeline()[0].second == 700000);
  CHECK(shown.info.duration_ms == 1400000);
}

TEST_CASE("the parts of a long delay do not repeat the picture") {
  Clip clip = ball_clip(64, 2);
  const std::size_t usual = clip.encoded({.quality = 100}).size();
  clip.duration_ms = 6'500'000;
  const ByteVector gif = clip.encoded({.quality = 100});
  CHECK(show(gif).info.frame_count == 20);
  CHECK(gif.size() < usual * 3 / 2);
}

TEST_CASE("an animation plays as often as asked") {
  for (const std::uint32_t plays : {0U, 1U, 2U, 65536U}) {
    CHECK(show(counting_clip(2, 50).encoded({.plays = plays})).info.plays == plays);
  }
}

}  // namespace gifwright::test
