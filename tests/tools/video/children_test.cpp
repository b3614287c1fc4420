// How png2gif runs ffmpeg, and what it says meanwhile.

#include "os/child.hpp"
#include "support/videos.hpp"

namespace gifwright::test {

TEST_CASE("video: the closing line tells what was chosen, and a hint what would help") {
  const Shell shell;
  const std::string command = "png2gif $SOURCE/testdata/ball.mp4 --end 0.4 -o out.gif ";
  shell.expect(0, "out.gif: 480x288, 10 frames at 25 fps, quality 80, ", command + "--quality 80");
  CHECK(shell.run(command + "--quiet").err.empty());

  shell.ok(kMake + "mandelbrot=s=240x160 -t 0.4" + kH264 + "in.mp4 && png2gif in.mp4 --quality 10");
  const std::string tight = "png2gif in.mp4 -o out.gif --max-size $(stat -c %s in.gif) ";
  shell.expect(0, "try --min-width 60 to allow", tight);
  const Outcome followed = shell.run(tight + "--min-width 60");
  CHECK((followed.code == 0 && !contains(followed.err, "is poor")));
  CHECK(!contains(shell.run(tight + "--quality 20").err, "is poor"));
}

TEST_CASE("video: on a terminal, the bar of a slow job shows the time left") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  const std::string slow = with_stand_in(
      shell, "ffmpeg",
      "for n in {0..9}; do stamp $((n * 400000)); head -c 1152 /dev/zero; sleep 0.2; done");
  const std::string seen = shell.ok(slow + "script -qec 'png2gif in.mp4' /dev/null");
  CHECK(contains(seen, "in.mp4 [#"));
  CHECK(contains(seen, " left"));
}

TEST_CASE("video: its GIF is named without its ending") {
  const Shell shell;
  shell.ok(kBrick + kH264 + "a.b.MOV && cp a.b.MOV take.2 && png2gif --each * -o out/");
  CHECK(shell.list("out") == "a.b.gif take.2.gif");
}

TEST_CASE("video: a name is only a file's name, and playlists are refused") {
  const Shell shell;
  shell.ok(kBrick + kH264 + "in.mp4");
  for (const std::string name :
       {"concat:a|b", "pipe:1", "-i", "%d.png", "{a}*.jpg", "a b;$(c).m3u8"}) {
    CHECK(color_gap(middle_of(shell.gif_from("cp -- in.mp4 '" + name + "' && png2gif -o - -- '" +
                                             name + "'")),
                    {200, 60, 40}) <= 2);
  }
  shell.put("list.m3u8",
            to_bytes("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nin.mp4\n#EXT-X-ENDLIST\n"));
  shell.put("list.mp4", to_bytes("ffconcat version 1.0\nfile in.mp4\n"));
  // With a control code it does not look like text, so it is ffprobe that has to stop.
  shell.put("masked.mp4", to_bytes("ffconcat version 1.0\n#\1\nfile in.mp4\n"));
  for (const std::string name : {"list.m3u8", "list.mp4", "masked.mp4"}) {
    shell.expect(1, "a playlist", "png2gif -o x.gif " + name);
  }
}

TEST_CASE("video: ffmpeg gets no further ahead than a few frames, however small they are") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  shell.ok(with_stand_in(shell, "ffmpeg",
                         "stamp 0; stamp 40000; head -c $((1152 * 50)) /dev/zero\n"
                         "echo '[h264 @ 0x1] [error] in frame 50' >&2") +
           "png2gif in.mp4 --end 0.04");
}

TEST_CASE("video: an ffmpeg that is missing, fails or is killed is named, and nothing is written") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  shell.expect(1, "in.mp4: reading a video needs ffmpeg", "PATH=$BUILD/tools png2gif in.mp4");
  shell.expect(
      1, "in.mp4: ffmpeg failed with code 1: No decoder",
      with_stand_in(shell, "ffmpeg", "echo '[error] No decoder' >&2; exit 1") + "png2gif in.mp4");
  shell.expect(1, "in.mp4: ffmpeg was killed by signal 9",
               with_stand_in(shell, "ffmpeg", "stamp 0; echo half; kill -9 $$") + "png2gif in.mp4");
  shell.expect(1, "no picture that can be decoded",
               with_stand_in(shell, "ffmpeg", "seq 99999 >&2") + "png2gif in.mp4");
  shell.expect(1, "pixels without their time",
               with_stand_in(shell, "ffmpeg", "exec cat /dev/zero") + "png2gif in.mp4");
  CHECK(shell.list() == "bin in.mp4");
}

TEST_CASE("video: ./run's stand-in installs ffmpeg for the first video, and for nothing else") {
  const Shell shell;
  const std::string bare_system =
      with_stand_in(shell, "dpkg-query", "") + with_stand_in(shell, "sudo", "exec \"$@\"") +
      with_stand_in(shell, "apt-get",
                    "[[ $* != *install*ffmpeg ]] || ln -s $REAL/ff{mpeg,probe} bin") +
      "export REAL=$(dirname $(type -P ffmpeg)) run_stderr=7; mkdir -p base; "
      "ln -sf $(type -P dirname realpath env ln) base; exec 7>&2; "
      "PATH=$PWD/bin:$PWD/base:$BUILD/tools:$SOURCE/scripts/first-video png2gif -o x.gif "
      "$SOURCE/testdata/";
  shell.ok(bare_system + "frames");
  CHECK(!contains(shell.list("bin"), "ffmpeg"));
  shell.expect(0, "Installing ffmpeg", bare_system + "ball.mp4 --end 0.08");
  CHECK(shell.gif_from("cat x.gif").frames.size() == 2);
}

TEST_CASE("a child can be fed more than its pipes hold, while it answers and logs") {
  std::size_t lines = 0;
  tools::Child child({"sh", "-c", "seq 50000 >&2; cat; exit 4"},
                     {.log = [&](std::string_view) { ++lines; }});
  const ByteVector sent(1 << 20, 'x');
  CHECK(child.write(sent));
  child.close_input();
  ByteVector echoed(sent.size() + 1);
  echoed.resize(child.read(echoed));
  CHECK((echoed == sent));
  CHECK(child.wait() == "failed with code 4");
  CHECK(lines == 50000);
}

TEST_CASE("video: a signal that png2gif is to ignore does not end ffmpeg") {
  const Shell shell;
  shell.ok(kRamp + "-s 320x240" + kH264 + "in.mp4");
  // Once a byte has come, ffmpeg has its handlers, and waits with more frames than a pipe holds.
  const std::string interrupted = with_stand_in(
      shell, "ffmpeg",
      "PATH=${PATH#*:} exec ffmpeg \"$@\" > >(dd bs=1 count=1 status=none; kill -INT $$; cat)");
  CHECK(shell.gif_from(interrupted + "trap '' INT; png2gif in.mp4 --crop 8x8 -o -")
            .info.duration_ms == 4000);
}

TEST_CASE("video: a signal leaves no child and no file behind") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  const std::string stalled = with_stand_in(shell, "ffmpeg", "echo $$ > bin/pid; exec sleep 600");
  for (const std::string signal : {"INT", "TERM", "KILL"}) {
    INFO(signal);
    // Job control keeps SIGINT from being ignored. Only after SIGKILL must another reap the child.
    shell.ok(stalled +
             "set -m; rm -f bin/pid; png2gif in.mp4 & until [[ -s bin/pid ]]; do sleep 0.02; done\n"
             "kill -" +
             signal +
             " $!; wait $!\n"
             "for _ in {1..500}; do grep -qs '^State:.[RSD]' /proc/$(<bin/pid)/status || exit 0; "
             "sleep 0.02; done; exit 1");
    CHECK(shell.list() == "bin in.mp4");
  }
}

}  // namespace gifwright::test
