// The choice between exact and lossy frames in a WebP.

#include "support/colors.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

constexpr unsigned kWebpSide = 64;
constexpr unsigned kWebpArea = kWebpSide * kWebpSide;

/// A command that reads these frames.
std::string from_squares(const Shell& shell, const Pixels& pixels) {
  shell.put("squares", {view_of(pixels, kWebpSide).pixels, pixels.size() * sizeof(Pixel)});
  return "gifwright convert squares --raw 64x64 ";
}

/// Gray with a faint grain, which is costly to keep exact.
Pixel grainy(unsigned level, Random& random) {
  Pixel pixel = kOpaqueBlack;
  for (unsigned i = 0; i < 3; ++i) pixel |= (level + random.below(4)) << 8 * i;
  return pixel;
}

Pixels pixels_of_webp(const Shell& shell, const std::string& name) {
  const std::string bytes = shell.ok("gifwright convert " + name + " --format rgba -o -");
  Pixels pixels(bytes.size() / sizeof(Pixel));
  std::memcpy(pixels.data(), bytes.data(), bytes.size());
  return pixels;
}

}  // namespace

TEST_CASE("a lossy WebP is never larger than the exact one, and has the same alpha") {
  const Shell shell;
  for (unsigned seed = 0; seed < 12; ++seed) {
    INFO(seed);
    shell.put("in.gif", RandomAnimation(seed).gif);
    shell.ok("gifwright convert in.gif --scale 3.3 --filter smooth -o exact.webp");
    shell.ok("gifwright convert in.gif --scale 3.3 --filter smooth --quality 40 -o lossy.webp");
    CHECK(shell.get("lossy.webp").size() <= shell.get("exact.webp").size());
    CHECK(std::ranges::equal(pixels_of_webp(shell, "lossy.webp"),
                             pixels_of_webp(shell, "exact.webp"),
                             [](Pixel a, Pixel b) { return a >> 24 == b >> 24; }));
  }
}

TEST_CASE("each frame of a WebP is exact or lossy, whichever suits it, on any number of threads") {
  const Shell shell;
  Pixels pixels;
  Random random(1);
  for (unsigned i = 0; i < kWebpArea; ++i) pixels.push_back(grainy(100, random));
  for (unsigned i = 0; i < kWebpArea; ++i) pixels.push_back(i % 3 == 0 ? kRed : kBlue);
  const std::string convert = from_squares(shell, pixels) + "--quality 75 ";
  shell.ok(convert + "--threads 1 -o out.webp");
  const Pixels shown = pixels_of_webp(shell, "out.webp");
  REQUIRE(shown.size() == pixels.size());
  CHECK(contains(to_text(shell.get("out.webp")), "VP8 "));
  CHECK(color_gap(shown[99], {101, 101, 101}) <= 4);
  CHECK(std::equal(shown.begin() + kWebpArea, shown.end(), pixels.begin() + kWebpArea));
  CHECK(shell.ok(convert + "--threads 3 --format webp -o -") == to_text(shell.get("out.webp")));

  shell.ok(convert + "--frames 1 -o still.webp");
  CHECK(pixels_of_webp(shell, "still.webp") == Pixels(pixels.begin() + kWebpArea, pixels.end()));
}

TEST_CASE("changes too small for a lossy WebP's frame do not add up unseen") {
  const Shell shell;
  Pixels pixels;
  for (unsigned frame = 0; frame < 40; ++frame) {
    // The grain stands still while the middle fades by a level a frame, and two corners blink.
    Random random(1);
    for (unsigned i = 0; i < kWebpArea; ++i) {
      const bool is_corner = i == 0 || i == kWebpArea - 1;
      pixels.push_back(grainy(is_corner ? 60 + frame % 2 * 80 : 80 + frame, random));
    }
  }
  shell.ok(from_squares(shell, pixels) + "--quality 75 -o out.webp");
  CHECK(contains(to_text(shell.get("out.webp")), "ALPH"));
  const Pixels shown = pixels_of_webp(shell, "out.webp");
  REQUIRE(shown.size() == pixels.size());
  // Twice the tolerance of two levels, and the three of the grain, which is lost.
  for (std::size_t middle = 32 * kWebpSide + 32; middle < shown.size(); middle += kWebpArea)
    CHECK(color_gap(shown[middle], to_color(pixels[middle])) <= 7);
}

TEST_CASE("an exact WebP that is larger than its source gets advice") {
  const Shell shell;
  Pixels pixels;
  for (Random random(1); pixels.size() < kWebpArea;)
    pixels.push_back(grainy(random.below(200), random));
  shell.ok(from_squares(shell, pixels) + "--quality 50 -o in.jpg");
  shell.expect(0, "--quality 75 allows loss", "gifwright convert in.jpg -o out.webp");
  CHECK(shell.run("gifwright convert in.jpg --quality 75 -o out.webp").err == "");
  CHECK(shell.run("gifwright convert in.jpg --width 8 -o out.webp").err == "");
}

TEST_CASE(
    "a WebP tells of frames that are too short for it, and a still needs no temporary folder") {
  const Shell shell;
  Pixels pixels;
  for (Pixel i = 0; i < 8; ++i) pixels.insert(pixels.end(), kWebpArea, kOpaqueBlack | 30 * i);
  const Outcome quick = shell.run(from_squares(shell, pixels) + "--delay 10 -o a.webp --json");
  CHECK(contains(quick.err, "dropped 4 frames"));
  CHECK(contains(quick.out, R"("frame_count":4,)"));
  shell.ok("TMPDIR=none " + from_squares(shell, pixels) + "--sheet 4 -o sheet.webp");
}

}  // namespace gifwright::test
