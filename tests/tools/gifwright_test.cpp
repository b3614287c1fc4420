#include "support/shell.hpp"

namespace gifwright::test {

TEST_CASE("wrong usage exits 2, and points to the help") {
  const Shell shell;
  for (const char* command :
       {"gifwright", "gifwright nonsense", "gifwright lzw", "gif2png", "gif2png --nope a",
        "png2gif --quality 101 a", "gifwright optimize a", "gifwright edit a b -o c"}) {
    shell.expect(2, "--help", command);
  }
  CHECK(contains(shell.ok("png2gif --help"), "Examples:"));
  CHECK(shell.ok("gif2png --version") == std::string("gif2png ") + version() + "\n");
}

TEST_CASE("an option without its value says which value it needs") {
  const Shell shell;
  shell.expect(2, "--width needs a value, as in --width N;", "png2gif a.png --width");
  shell.expect(2, "--output needs a value", "png2gif a.png -qo");
  shell.expect(2, "starts with # in quotes", "png2gif a.png --transparent");
}

TEST_CASE("the help lists each option once, by job, with the usual ones first") {
  const Shell shell;
  for (const std::string command :
       {"png2gif", "gif2png", "gifwright optimize", "gifwright edit", "gifwright join"}) {
    INFO(command);
    const std::string help = shell.ok(command + " --help | tee help");
    CHECK(contains(help, ".\n\nUsual options:\n  -o, --output"));
    CHECK(help.find("\nFiles:\n") < help.find("  -f, --force"));
    CHECK(shell.ok("grep -oE '^  -[-a-zA-Z0-9]+' help | sort | uniq -d").empty());
  }
  const std::string help = shell.ok("png2gif --help");
  CHECK(help.find("  --max-size") < help.find("\nFrames and time:\n"));
  const std::string page = shell.ok("gifwright --manual man");
  CHECK(page.find("max\\-frames") == page.rfind("max\\-frames"));
}

TEST_CASE("a report counts delays of 0 as long as they play") {
  const Shell shell;
  const Rect all{0, 0, 2, 1};
  shell.put("in.gif", Gif(2, 1).control(0).image(all, {0, 1}).control(0).image(all, {1, 2}).end());
  CHECK(contains(shell.ok("gifwright edit in.gif --flip horizontal --json -o out.gif"),
                 "\"duration_ms\":200,"));
}

TEST_CASE("info gives stored delays, and check tells oddities from damage") {
  const Shell shell;
  shell.put("odd.gif", Gif(1, 1).loop(2).control(10).image({0, 0, 3, 1}, {0, 1, 2}).end());
  const std::string json = shell.ok("gifwright info --json odd.gif");
  CHECK(contains(json, R"("width":3,"height":1,"plays":3)"));
  CHECK(contains(json, R"("frames":[{"delay_ms":10,"played_delay_ms":100)"));
  CHECK(contains(shell.ok("gifwright check odd.gif"), "first_frame_outside_screen"));
  CHECK(shell.ok("gifwright check -q odd.gif").empty());
  shell.expect(1, "logical screen", "gifwright check --strict odd.gif");
  shell.expect(3, "cut short", "head -c -4 odd.gif | gifwright check -");
}

TEST_CASE(
    "comments and names reach no terminal as control codes, and JSON is valid for any bytes") {
  const Shell shell;
  std::string every_byte;
  for (int byte = 255; byte > 0; --byte) every_byte += static_cast<char>(byte);
  shell.put("\x1B[2J\xFF.gif",
            Gif(1, 1).extension(0xFE, {every_byte, "\xC2\x9B"}).image({0, 0, 1, 1}, {0}).end());
  const std::string said =
      shell.ok("(gifwright info -v *; gifwright check *; png2gif *; gifwright info --json *) 2>&1");
  CHECK(said.find_first_of("\x1B\x07\r\x9B\xFF") == std::string::npos);
  shell.ok("gifwright info --json * | python3 -m json.tool");
}

TEST_CASE("edit and optimize pass their options on") {
  const Shell shell;
  shell.ok("cp $SOURCE/testdata/ball.gif .");
  const Info edited = shell.gif_from("gifwright edit ball.gif --plays 2 --delay 70 -o -").info;
  CHECK(edited.plays == 2);
  CHECK(edited.duration_ms == 70 * edited.frame_count);
  const Shown smaller =
      shell.gif_from("gifwright optimize ball.gif --colors 8 --crop 40x20+4+4 --fps 5 -o -");
  CHECK(count_colors(smaller.pictures) <= 8);
  CHECK(smaller.info.height == 20);
  CHECK(smaller.frames[0].delay_ms % 200 == 0);
}

TEST_CASE("optimize tells what a budget chose, and what would help") {
  const Shell shell;
  const Clip clip = ball_clip(96, 4);
  shell.put("in.gif", clip.encoded());
  const std::string size = std::to_string(clip.encoded({.quality = 10}).size());
  const std::string said =
      shell.ok("gifwright optimize in.gif -o out.gif --max-size " + size + " 2>&1");
  CHECK(contains(said, "96x96, 4 frames at 10 fps, quality "));
  CHECK(contains(said, "--min-width 24"));
}

TEST_CASE("edit and optimize cut and turn alike, and refuse what does not exist") {
  const Shell shell;
  Gif gif(2, 1);
  for (std::uint8_t i = 0; i < 3; ++i) gif.control(100).image({0, 0, 2, 1}, {i, 3});
  shell.put("in.gif", gif.end());
  for (const std::string command : {"gifwright edit in.gif ", "gifwright optimize in.gif "}) {
    const Shown shown =
        shell.gif_from(command + "--frames last-1 --rotate 90 --flip vertical --end-pause 50 -o -");
    CHECK(shown.info.width == 1);
    CHECK(shown.pictures == std::vector<Pixels>{{kWhite, kBlue}, {kWhite, kGreen}});
    CHECK(shown.info.duration_ms == 250);
    CHECK(shell.gif_from(command + "--start 0.1 --end 0.25 --bounce -o -").info.duration_ms == 250);
    shell.expect(1, "frames 0 to 2", command + "--frames 3 -o out.gif");
    shell.expect(1, "0.30 s", command + "--start 1 -o out.gif");
    shell.expect(1, "2x1", command + "--crop 3x1 -o out.gif");
    shell.expect(2, "--end", command + "--end 0 -o out.gif");
  }
  shell.expect(2, "--max-size", "gifwright optimize in.gif --min-width 1 -o out.gif");
  CHECK(shell.list() == "in.gif");
}

TEST_CASE("join names the file at fault, and takes more files than it can hold open") {
  const Shell shell;
  shell.put("a.gif", Gif(1, 1).control(20).image({0, 0, 1, 1}, {0}).end());
  shell.put("b.gif", Gif(2, 2).control(30).image({0, 0, 2, 2}, {1, 1, 1, 1}).end());
  shell.expect(1, "b.gif: this picture is 2x2", "gifwright join a.gif b.gif -o out.gif");
  shell.expect(1, "standard input", "echo no | gifwright join a.gif - -o out.gif");
  shell.expect(2, "-o", "gifwright join a.gif b.gif");
  CHECK(shell.list() == "a.gif b.gif");
  const Shown shown =
      shell.gif_from("cat b.gif | gifwright join a.gif - --fit cover --plays 0 -o -");
  CHECK(shown.pictures == std::vector<Pixels>{{kRed}, {kGreen}});
  CHECK(shown.info.plays == 0);
  CHECK(shell.gif_from("ulimit -n 32; gifwright join $(yes a.gif | head -n 99) -o -")
            .info.duration_ms == 1980);
  shell.ok("head -c -4 b.gif > cut.gif");
  shell.expect(1, "--force", "gifwright join b.gif cut.gif -o cut.gif");
  shell.expect(3, "cut.gif", "gifwright join b.gif cut.gif -o out.gif");
}

// Programs and scripts rely on every line. tests/surface/record says how to add some.
TEST_CASE("the public surface still has all that was recorded") {
  CHECK(Shell().ok("export LC_ALL=C; cd $SOURCE/tests/surface; ./list $BUILD | "
                   "comm -13 - <(grep -hv '^#' *.txt | sort -u)") == "");
}

TEST_CASE("the record of a release is as it was released") {
  CHECK(Shell().ok("cksum < $SOURCE/tests/surface/release-1.0.0.txt") == "3185446438 29544\n");
  CHECK(Shell().ok("cksum < $SOURCE/tests/surface/release-1.1.0.txt") == "3639073743 10270\n");
  CHECK(Shell().ok("cksum < $SOURCE/tests/surface/release-1.2.0.txt") == "1910960067 23133\n");
  CHECK(Shell().ok("cksum < $SOURCE/tests/surface/release-1.3.0.txt") == "3710112257 4966\n");
}

TEST_CASE("frames after a stray byte are not dropped in silence, nor in place") {
  const Shell shell;
  const Rect all{0, 0, 20, 20};
  const ByteVector gif =
      Gif(20, 20).image(all, ByteVector(400, 1)).raw({0}).image(all, ByteVector(400, 2)).end();
  for (const std::string command :
       {"gifwright optimize in.gif", "gifwright edit --plays 2 in.gif"}) {
    shell.put("in.gif", gif);
    shell.expect(0, "dropped", command + " -o out.gif");
    shell.expect(1, "--force", command + " --in-place");
    CHECK(shell.get("in.gif") == gif);
    shell.expect(0, "dropped", command + " --in-place --force");
    CHECK(shell.get("in.gif") == shell.get("out.gif"));
  }
}

}  // namespace gifwright::test
