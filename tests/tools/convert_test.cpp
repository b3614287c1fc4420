// What all commands that run a job share.

#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {

TEST_CASE("convert writes the format that the name tells, and the others refuse such a name") {
  const Shell shell;
  shell.put("in.gif", Clip{1, {{kRed}, {kBlue}}}.encoded());
  shell.ok("for kind in png jpg bmp dat; do gifwright convert in.gif -o out.$kind; done");
  CHECK(shell.gif_from("png2gif out.png -o -").pictures == std::vector<Pixels>{{kRed}, {kBlue}});
  CHECK(shell.ok("head -qc 2 out.jpg out.bmp out.dat") ==
        "\xFF\xD8"
        "BMGI");
  for (const std::string command :
       {"png2gif", "gifwright optimize", "gifwright edit", "gifwright join"}) {
    shell.expect(2, "'gifwright convert' writes .png", command + " in.gif -o a.png");
    shell.expect(2, "writes a GIF", command + " in.gif -o a.AVIF");
  }
  shell.expect(2, "applies only to a GIF", "gifwright convert in.gif --colors 4 -o a.png");
  shell.expect(2, "gifwright convert in.mp4 -o out.gif", "gifwright in.mp4 --width 3");
}

TEST_CASE("a terminal recording gets the name of a program that renders it") {
  const Shell shell;
  for (const char* header : {R"({"version": 2, "width": 80, "height": 24})",
                             R"({"version":3,"term":{"cols":80,"rows":24}})",
                             "{\n  \"version\": 1,\n  \"width\": 80,\n"}) {
    shell.put("demo", to_bytes(header));
    for (const char* command : {"png2gif demo", "gifwright optimize demo -o a.gif"})
      shell.expect(1, "agg demo.cast demo.gif", command);
  }
  shell.put("other.json", to_bytes(R"({"version": 2, "name": "a package"})"));
  shell.expect(1, "its signature is wrong", "png2gif other.json");
}

TEST_CASE("a PNG that is converted to a PNG keeps its soft alpha") {
  const Shell shell;
  shell.put("in.png", Png::of({0x80000000, kRed}));
  CHECK(shell
            .gif_from("gifwright convert in.png --flip horizontal -o out.png && png2gif out.png "
                      "--background white -o -")
            .pictures[0] == Pixels{kRed, 0xFF7F7F7F});
}

TEST_CASE("an unknown option gets the name of ours") {
  const Shell shell;
  for (const auto& [theirs, ours] : {std::pair("--loop 0", "--plays"),
                                     {"--lossy=80", "--quality"},
                                     {"-O3", "--effort"},
                                     {"-d 5", "--delay"},
                                     {"--duration 2", "--end"},
                                     {"-delay 5", "--delay"},
                                     {"--in-plcae", "--in-place"},
                                     {"--start 1 --start 2", "--parts"}}) {
    shell.expect(2, ours, std::string("gifwright optimize in.gif -o out.gif ") + theirs);
  }
  shell.expect(2, "--colors does not apply", "gif2png in.gif --colors 4");
  CHECK(contains(shell.ok("png2gif --preset list"),
                 "slack-emoji      128.0 kB  128x128, 50 frames\n"));
}

TEST_CASE("--json-errors gives every kind of failure a line with its code") {
  const Shell shell;
  shell.put("in.gif", ball_clip(16, 8).encoded());
  shell.put("text", to_bytes("words"));
  for (const auto& [command, start] :
       {std::pair("gifwright optimize in.gif --max-size 20 -o a.gif",
                  R"("in.gif","error":{"code":"over_budget")"),
        {"gifwright info --max-pixels 9 in.gif", R"("in.gif","error":{"code":"too_many_pixels")"},
        {"gifwright check -q in.gif text", R"("text","error":{"code":"not_gif")"},
        {"png2gif text", R"("text","error":{"code":"bad_input")"},
        {"gif2png gone.gif", R"("gone.gif","error":{"code":"io_error")"},
        {"gifwright lzw stats gone", R"("gone","error":{"code":"io_error")"},
        {"png2gif in.gif -o in.gif", R"("in.gif","error":{"code":"protected_file")"},
        {"env PATH= $(command -v gifwright) convert in.gif -o a.mp4",
         R"("in.gif","error":{"code":"not_installed")"},
        {"gifwright convert in.gif --width 20000 --height 1 -o a.webp",
         R"("in.gif","error":{"code":"encoding_failed")"},
        {"png2gif --nonsense in.gif", R"(null,"error":{"code":"invalid_argument")"},
        {"gifwright in.gif", R"(null,"error":{"code":"invalid_argument")"}}) {
    const Outcome outcome = shell.run(std::string(command) + " --json-errors");
    INFO(outcome.out);
    CHECK(outcome.out.starts_with(std::string(R"({"input":)") + start + R"(,"message":")"));
    CHECK(std::ranges::count(outcome.out, '\n') == 1);
    CHECK(outcome.err == shell.run(command).err);
  }
  CHECK(shell.run("png2gif text --json").out.empty());
  CHECK(shell.run("png2gif text --comment --json-errors").out.empty());
}

TEST_CASE("a dry run tells the size that a real one writes, and --json its warnings too") {
  const Shell shell;
  shell.put("in.gif", ball_clip(16, 8).encoded());
  for (const std::string command : {"png2gif", "gifwright optimize", "gifwright edit", "gif2png"}) {
    const std::string json = shell.ok(command + " in.gif --delay 5 --json --dry-run -o out/");
    CHECK(shell.list() == "in.gif");
    CHECK(shell.ok(command + " in.gif --delay 5 --json -o out/") == json);
    CHECK(contains(json,
                   "\"size_bytes\":" + shell.ok("printf $(cat out/* | wc -c); rm -r out") + ","));
    CHECK(contains(json, "--delay 50") == (command != "gif2png"));
  }
  shell.expect(2, "standard output", "png2gif in.gif --json -o -");
}

TEST_CASE("--recursive keeps the folders, and check fails on a file that is too large") {
  const Shell shell;
  shell.put("site/a.gif", ball_clip(4, 1).encoded());
  shell.put("site/deep/a.GIF", ball_clip(64, 2).encoded());
  shell.put("site/.git/a.gif", to_bytes("hidden"));
  shell.ok(
      "gifwright optimize --recursive site -o site/small/ && gifwright edit --recursive site -f -o "
      "site/small/");
  CHECK(shell.list("site/small") == "a.gif deep");
  CHECK(shell.ok("gifwright info --recursive site/small | wc -l") == "2\n");
  shell.expect(1, "deep/a.GIF: its ", "gifwright check --recursive site --max-size 1k");
}

TEST_CASE("no result replaces another of the same run, or another input") {
  const Shell shell;
  shell.put("a/x.gif", ball_clip(4, 1).encoded());
  shell.put("b/x.gif", ball_clip(4, 2).encoded());
  for (const std::string command :
       {"gifwright edit", "gif2png", "png2gif --each", "gifwright lzw encode"}) {
    shell.expect(1, "would replace b/x.gif or its result",
                 command + " a/x.gif b/x.gif --force -o b/");
    CHECK(shell.list("b") == "x.gif");
    CHECK(shell.get("b/x.gif") == ball_clip(4, 2).encoded());
  }
}

TEST_CASE("an overlay is an input too, and a pattern counts reversed frames from 0") {
  const Shell shell;
  shell.put("in.gif", Clip{1, {{kRed}, {kBlue}}}.encoded());
  shell.ok("gif2png in.gif --reverse -o %d.png");
  CHECK(shell.gif_from("png2gif 0.png -o -").pictures[0] == Pixels{kBlue});
  shell.expect(1, "also an input", "gifwright convert in.gif --overlay 0.png -o 0.png");
  shell.expect(2, "a pattern", "gifwright convert in.gif -o %d.gif");
}

TEST_CASE("an input that changes during the run is not replaced") {
  const Shell shell;
  shell.put("a.gif", ball_clip(4, 2).encoded());
  // join has read the first input by the time that it opens the pipe.
  shell.expect(1, "changed or replaced meanwhile",
               "mkfifo pipe; (exec >pipe; cat a.gif; echo >>a.gif) & gifwright join a.gif pipe "
               "-o a.gif");
  CHECK(shell.get("a.gif").back() == '\n');
}

TEST_CASE("--keep-order plays files as they are named, and a folder still in natural order") {
  const Shell shell;
  shell.put("in/1.png", Png::of({kRed}));
  shell.put("in/10.png", Png::of({kOpaqueBlack}));
  shell.put("in/2.png", Png::of({kBlue}));
  for (const std::string command : {"png2gif", "gifwright convert"}) {
    const std::string named = command + " in/1.png in/10.png in/2.png -o -";
    shell.expect(0, "--keep-order", named);
    CHECK(shell.run(named + " --keep-order").err == "");
    CHECK(shell.gif_from(named + " --keep-order").pictures ==
          std::vector<Pixels>{{kRed}, {kOpaqueBlack}, {kBlue}});
    CHECK(shell.gif_from(command + " in --keep-order -o -").pictures ==
          std::vector<Pixels>{{kRed}, {kBlue}, {kOpaqueBlack}});
  }
}

TEST_CASE("no picture is written under the name of a palette, subtitles, a font or a document") {
  const Shell shell;
  shell.put("in.gif", Clip{1, {{kRed}, {kBlue}}}.encoded());
  for (const std::string ending :
       {".gpl", ".pal", ".act", ".hex", ".srt", ".vtt", ".ttf", ".json"}) {
    shell.expect(2, "cannot write " + ending, "gif2png in.gif -o a" + ending);
    shell.expect(2, "cannot write " + ending, "gifwright convert in.gif -o %d" + ending);
    shell.expect(2, "writes a GIF", "png2gif in.gif -o a" + ending);
    shell.expect(2, "writes a PNG", "gifwright lzw stats in.gif --heatmap a" + ending);
  }
  CHECK(shell.list() == "in.gif");
  CHECK(shell.ok("gif2png in.gif --frames 0 -o a.jfif; head -c 2 a.jfif") == "\xFF\xD8");
}

TEST_CASE("an animation as the overlay plays, at the width that is asked for") {
  const Shell shell;
  shell.put("in.gif", Clip{8, {Pixels(64, kWhite)}}.encoded());
  shell.put("mark.gif", Clip{1, {{kRed}, {kBlue}}, 70}.encoded());
  const Shown shown =
      shell.gif_from("gifwright convert in.gif --overlay mark.gif --overlay-width 50% -o -");
  CHECK(shown.info.duration_ms == 140);
  CHECK(std::ranges::count(shown.pictures.at(0), kRed) == 16);
  CHECK(std::ranges::count(shown.pictures.at(1), kBlue) == 16);
  for (const std::string still : {"-o a.jpg", "--frames 0 -o b%d.png"})
    shell.expect(0, "only its first frame", "gif2png in.gif --overlay mark.gif " + still);
  CHECK(shell.list() == "a.jpg b0.png in.gif mark.gif");
  shell.expect(0, "only its first frame",
               "gifwright convert in.gif --overlay mark.gif --frames 0 -o c.webp");
  shell.expect(2, "--overlay-width needs --overlay", "png2gif in.gif --overlay-width 9 -o out.gif");
}

}  // namespace gifwright::test
