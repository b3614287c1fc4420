// No output costs a run a file that it reads.

#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

constexpr unsigned kNumberedFrames = 30;

Pixel shade_of_frame(unsigned number) { return kOpaqueBlack | 8 * number; }

/// fr/0.png and so on, each of its own shade.
void put_numbered_frames(const Shell& shell) {
  for (unsigned i = 0; i < kNumberedFrames; ++i)
    shell.put("fr/" + std::to_string(i) + ".png", Png::of({shade_of_frame(i)}));
}

std::vector<Pixels> numbered_pictures(const Shell& shell) {
  return shell.gif_from("png2gif fr --quality 100 -o -").pictures;
}

}  // namespace

TEST_CASE("frames that are reversed in place all survive, with their permissions and links") {
  const Shell shell;
  put_numbered_frames(shell);
  shell.ok("chmod 640 fr/3.png; mv fr/5.png far.png; ln -s ../far.png fr/5.png");
  const std::string names = shell.list("fr");
  // At this size the frames are read in several parts, so the first are read last.
  shell.ok("gifwright convert fr --width 1280 --height 720 --effort fast -o fr/%d.png --force");
  shell.ok(
      "ulimit -n 24; gifwright convert fr --reverse --effort fast --threads 2 -o fr/%d.png "
      "--force");
  const std::vector pictures = shell.gif_from("png2gif fr --crop 1x1+0+0 -o -").pictures;
  REQUIRE(pictures.size() == kNumberedFrames);
  for (unsigned i = 0; i < kNumberedFrames; ++i)
    CHECK(pictures[i] == Pixels{shade_of_frame(kNumberedFrames - 1 - i)});
  CHECK(shell.list("fr") == names);
  CHECK(shell.ok("stat -c %a fr/3.png; readlink fr/5.png") == "640\n../far.png\n");
}

TEST_CASE("a pattern that runs ahead of its inputs loses none of them") {
  const Shell shell;
  put_numbered_frames(shell);
  shell.ok("gifwright convert $(seq -f fr/%g.png 29 -1 0) --threads 1 -o fr/%d.png --force");
  const std::vector pictures = numbered_pictures(shell);
  REQUIRE(pictures.size() == kNumberedFrames);
  CHECK(pictures.back() == Pixels{shade_of_frame(0)});
}

TEST_CASE("a run that fails replaces none of the frames that it reads") {
  const Shell shell;
  put_numbered_frames(shell);
  const std::string reverse = "gifwright convert fr --reverse -o fr/%d.png";
  shell.ok("echo kept > fr/.20.png.new; cp -r fr before");
  shell.expect(1, "also an input", reverse);
  shell.expect(1, ".20.png.new: this file is in the way", reverse + " --force");
  shell.ok(reverse + " --force --dry-run");
  shell.ok("diff -r fr before");
}

TEST_CASE("files that options name are inputs, under any name and in every command") {
  const Shell shell;
  shell.put("in.gif", Clip{1, {{kRed}, {kBlue}}}.encoded());
  shell.put("subtitles", to_bytes("1\n00:00:00,000 --> 00:00:01,000\nHello\n"));
  shell.put("palette", to_bytes("ff0000\n0000ff\n"));
  shell.put("overlay", Png::of({kRed}));
  shell.ok("cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf font; mkdir out");
  for (const std::string file : {"subtitles", "palette", "overlay", "font"}) {
    INFO(file);
    const ByteVector before = shell.get(file);
    const std::string job = " in.gif --caption x --" + file + " " + file + " -o ";
    shell.ok("ln -sf ../" + file + " out/1.png");
    for (const std::string command :
         {"png2gif", "gifwright convert", "gifwright optimize", "gifwright edit", "gifwright join"})
      shell.expect(1, "also an input", command + job + file);
    for (const std::string command : {"gif2png", "gifwright convert"}) {
      if (file != "palette")
        shell.expect(1, "out/1.png: this is also an input", command + job + "out/%d.png");
    }
    CHECK(shell.get(file) == before);
    CHECK(shell.list("out") == "1.png");
  }
}

TEST_CASE("the numbered files of one GIF replace neither another input nor its result") {
  const Shell shell;
  const ByteVector still = Clip{1, {{kRed}}}.encoded();
  shell.put("x.gif", Clip{1, {{kRed}, {kBlue}}}.encoded());
  shell.put("x-001.gif", still);
  shell.put("x-001.jpg", still);
  shell.expect(1, "would replace x-001.jpg", "gif2png x.gif x-001.jpg --format jpg --force");
  CHECK(shell.get("x-001.jpg") == still);
  shell.expect(1, "would replace x-001.gif",
               "gif2png x.gif x-001.gif --format jpg --force -o out/");
  CHECK(shell.list("out") == "x-001.jpg");
}

TEST_CASE("a descriptor that leads to the input gets its bytes once that has been read") {
  const Shell shell;
  shell.ok("head -c 262144 /dev/urandom > a; gifwright lzw encode a -o wanted");
  shell.ok("gifwright lzw encode a --force -o /dev/fd/3 3>>a; tail -c +262145 a | cmp - wanted");
}

}  // namespace gifwright::test
