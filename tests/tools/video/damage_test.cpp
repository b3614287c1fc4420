// Videos that are broken, or only seem so.

#include "support/videos.hpp"

namespace gifwright::test {

TEST_CASE("video: one that is cut short keeps its frames, and says so") {
  const Shell shell;
  for (const std::string format : {"mp4 -movflags faststart", "matroska", "avi"}) {
    INFO(format);
    shell.ok(kMake + "testsrc=s=64x48:d=4 -qp 10 -c:v libx264 -f " + format + " whole");
    shell.ok("head -c $(($(stat -c %s whole) * 3 / 4)) whole > cut");
    shell.expect(3, "cut: damaged: the video is cut short", "png2gif cut -o cut.gif");
    const std::uint64_t duration_ms = shell.gif_from("cat cut.gif").info.duration_ms;
    CHECK((duration_ms > 1000 && duration_ms < 3600));
    shell.ok("png2gif cut --end 0.5 -o start.gif");
  }
}

TEST_CASE("video: a cut between two packets is noticed, and its last frame does not stay") {
  const Shell shell;
  for (const std::string format :
       {"mov -c:v mjpeg -movflags faststart", "flv", "matroska -c:v mjpeg"}) {
    INFO(format);
    shell.ok(kRamp + "-f " + format + " whole && png2gif whole -o whole.gif");
    shell.ok(
        "head -c $(ffprobe -v error -show_entries packet=pos -of csv=p=0 whole | "
        "grep -o '[0-9]*' | sed -n 51p) whole > cut");
    shell.expect(3, "the video is cut short at 2.00 s", "png2gif cut -o cut.gif");
    CHECK(shell.gif_from("cat cut.gif").info.duration_ms == 2000);
  }
}

TEST_CASE("video: a download that is mostly zeros gives the frames there are") {
  const Shell shell;
  shell.ok(kMake + "testsrc2=s=64x36:r=10:d=20 -c:v libx264 -g 10 -movflags faststart in.mp4");
  shell.ok("size=$(stat -c %s in.mp4); truncate -s $((size / 4)) in.mp4; truncate -s $size in.mp4");
  shell.expect(3, "the video is cut short", "png2gif in.mp4");
  CHECK(shell.gif_from("cat in.gif").frames.size() >= 10);
}

TEST_CASE("video: errors in its pictures are damage, and the quirks of cameras are not") {
  const Shell shell;
  shell.ok(kMake + "testsrc=s=64x48:d=1 -c:v mpeg4 -q 2 in.mp4 && cp in.mp4 bad.mp4");
  shell.ok("dd if=/dev/zero of=bad.mp4 bs=1 seek=1000 count=200 conv=notrunc");
  shell.expect(3, "bad.mp4: damaged: the video has errors", "png2gif bad.mp4");
  shell.ok(with_stand_in(shell, "ffmpeg",
                         "echo '[mjpeg @ 0x1] [error] unable to decode APP fields' >&2\n"
                         "PATH=${PATH#*:} exec ffmpeg \"$@\"") +
           "png2gif in.mp4");
}

TEST_CASE("video: a missing track of chapters is no damage") {
  const Shell shell;
  shell.put("chapters", to_bytes(";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=1\n"));
  shell.ok(kBrick + "-i chapters -map_chapters 1" + kH264 + "in.mp4");
  shell.ok(R"(LC_ALL=C sed 's/chap\x00\x00\x00./chap\x00\x00\x00\x09/' in.mp4 > odd.mp4)");
  shell.ok("! cmp -s in.mp4 odd.mp4 && png2gif odd.mp4");
}

TEST_CASE("video: one without pictures, or over a limit, is refused by name") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4 && head -c 2000 in.mp4 > cut.mp4");
  shell.ok(kMake + "sine=d=0.1 sound.m4a -f wav sound.wav");
  shell.ok(kBrick + "-frames:v 1 picture.sgi");
  shell.expect(1, "cut.mp4: the video is damaged or cut short", "png2gif cut.mp4 -o x.gif");
  shell.expect(1, "sound.m4a: the file has no picture", "png2gif sound.m4a -o x.gif");
  shell.expect(1, "sound.wav: the file has no picture", "png2gif sound.wav -o x.gif");
  shell.expect(1, "the format sgi", "png2gif picture.sgi -o x.gif");
  shell.expect(1, "signature is wrong", "head -c 999 /dev/zero > zeros; png2gif zeros -o x.gif");
  shell.expect(1, "signature is wrong", "png2gif /dev/zero -o x.gif");
  shell.expect(1, "--max-pixels", "png2gif in.mp4 --max-pixels 767 -o x.gif");
  shell.expect(1, "--max-frames", "png2gif in.mp4 --max-frames 99 -o x.gif");
  shell.expect(1, "--max-total-pixels", "png2gif in.mp4 --max-total-pixels 9999 -o x.gif");
  CHECK(!contains(shell.list(), "x.gif"));
}

}  // namespace gifwright::test
