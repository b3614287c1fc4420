// What png2gif does with the frames of any source: parts, directions and sizes.

#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

using Times = std::vector<std::pair<Pixel, std::uint32_t>>;

/// Each frame's first pixel, and its time.
Times times_of(const Shown& shown) {
  Times times;
  for (std::size_t i = 0; i < shown.frames.size(); ++i) {
    times.emplace_back(shown.pictures[i][0], shown.frames[i].delay_ms);
  }
  return times;
}

/// Red, green, blue and white for 50 ms each, as the arguments that name them in each form.
std::vector<std::string> put_four_colors(const Shell& shell) {
  Png apng = Png(1, 1).chunk("acTL", Png::words({4, 0}));
  ByteVector raw;
  int number = 0;
  for (const Pixel color : {kRed, kGreen, kBlue, kWhite}) {
    apng.frame(0, {color}, 0, 0, number == 0);
    raw = Png::join(raw, Png::words({__builtin_bswap32(color)}));
    shell.put("in/" + std::to_string(number++) + ".png", Png::of({color}));
  }
  shell.put("in.apng", apng.end());
  shell.put("in.raw", raw);
  return {"in --fps 20",
          "in.apng",
          "<(cat in.apng)",
          "<(cat in/*) --fps 20",
          "in.raw --raw 1x1 --fps 20",
          "<(cat in.raw) --raw 1x1 --delay 50"};
}

}  // namespace

TEST_CASE("--start and --end choose a part of any source, and cut the frames at its ends") {
  const Shell shell;
  for (const std::string& input : put_four_colors(shell)) {
    INFO(input);
    const std::string command = "png2gif -o - " + input;
    CHECK(times_of(shell.gif_from(command + " --start 0.05 --end 0:00.15")) ==
          Times{{kGreen, 50}, {kBlue, 50}});
    CHECK(times_of(shell.gif_from(command + " --start 0.12")) == Times{{kBlue, 30}, {kWhite, 50}});
    shell.expect(1, "past the end, which is at 0.20 s", command + " --start 0.2");
  }
  CHECK(times_of(shell.gif_from("png2gif in.apng --start 0.1 --delay 300,70 -o -")) ==
        Times{{kBlue, 300}, {kWhite, 70}});
  shell.expect(2, "--end must come after --start", "png2gif in --start 2 --end 1");
}

TEST_CASE("--reverse and --bounce work for any source, and each picture keeps its time") {
  const Shell shell;
  for (const std::string& input : put_four_colors(shell)) {
    INFO(input);
    const auto played = [&](const std::string& options) {
      return times_of(shell.gif_from("png2gif -o - --end 0.13 " + input + " " + options));
    };
    CHECK(played("--reverse") == Times{{kBlue, 30}, {kGreen, 50}, {kRed, 50}});
    CHECK(played("--bounce") == Times{{kRed, 50}, {kGreen, 50}, {kBlue, 30}, {kGreen, 50}});
    CHECK(played("--bounce --plays 1").back() == Times::value_type{kRed, 50});
    CHECK(played("--reverse --bounce") ==
          Times{{kBlue, 30}, {kGreen, 50}, {kRed, 50}, {kGreen, 50}});
  }
}

TEST_CASE("an input that is larger than the buffer is reversed without a seam") {
  const Shell shell;
  constexpr std::uint32_t kFrames = 40;  // Of 4 MB each.
  std::string delays;
  Times wanted;
  for (std::uint8_t i = 0; i < kFrames; ++i) {
    const std::uint32_t delay_ms = i == 20 ? 9000 : 20 + i % 3 * 10;
    shell.put("in/" + std::to_string(i) + ".png",
              Png(1000, 1000, 1, 3).chunk("PLTE", {i, 0, 0}).rows(ByteVector(126'000)).end());
    delays += (i == 0 ? "" : ",") + std::to_string(delay_ms);
    wanted.emplace(wanted.begin(), to_pixel({i, 0, 0}), delay_ms);
  }
  CHECK(times_of(shell.gif_from("png2gif in --reverse --crop 1x1 --keep-duplicates -o - --delay " +
                                delays)) == wanted);
}

TEST_CASE("frames of nearly one size are centered, with their edges continued") {
  const Shell shell;
  Pixels narrow(20, kWhite);
  narrow.front() = kRed;
  narrow.back() = kBlue;
  shell.put("narrow.png", Png::of(narrow));
  shell.put("wide.png", Png::of(Pixels(22, kGreen)));
  shell.put("wider.png", Png::of(Pixels(25, kGreen)));
  narrow.insert(narrow.begin(), kRed);
  narrow.push_back(kBlue);
  CHECK(shell.gif_from("png2gif narrow.png wide.png -o -").pictures[0] == narrow);
  CHECK(shell.gif_from("cat wide.png narrow.png | png2gif -").pictures[1] == narrow);
  shell.expect(0, "canvas of 22x1", "png2gif narrow.png wide.png -o x.gif");
  shell.expect(1, "save the frames to a file", "cat narrow.png wide.png | png2gif - -o x.gif");
  shell.expect(1, "wider.png: this picture is 25x1", "png2gif narrow.png wider.png -o x.gif");
}

TEST_CASE("--fit gives frames of any size the first one's canvas, in either direction") {
  const Shell shell;
  shell.put("a.png", Png::of(Pixels(3, kRed)));
  shell.put("b.png", Png::of({kBlue}));
  shell.expect(1, "--fit pad", "png2gif a.png b.png -o x.gif");
  const std::vector<Pixels> padded{Pixels(3, kRed), {0, kBlue, 0}};
  CHECK(shell.gif_from("png2gif a.png b.png --fit pad -o -").pictures == padded);
  CHECK(shell.gif_from("cat a.png b.png | png2gif - --fit pad").pictures == padded);
  CHECK(shell.gif_from("png2gif a.png b.png --fit cover -o -").pictures[1] == Pixels(3, kBlue));
  CHECK(shell.gif_from("png2gif b.png a.png --fit pad --reverse -o -").pictures == padded);
}

}  // namespace gifwright::test
