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

}  // namespace gifwright::test
