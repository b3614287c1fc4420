// Which frames png2gif takes of a video, and for how long.

#include "support/videos.hpp"

namespace gifwright::test {

TEST_CASE("video: any container gives each frame and its time, from the start or the middle") {
  const Shell shell;
  for (const std::string format :
       {"mp4 -c:v libx264 -bf 2 -qp 1", "mp4 -qp 1 -output_ts_offset 7",
        "flv -c:v libx264 -qp 1 -output_ts_offset 7", "matroska -c:v ffv1 -output_ts_offset 7",
        "avi -c:v ffv1", "avi -c:v libx264 -bf 2 -b_strategy 0 -qp 1", "mpegts -c:v libx264 -qp 1",
        "nut -c:v ffv1", "h264 -qp 1"}) {
    INFO(format);
    shell.ok(kRamp + "-pix_fmt yuv420p10le -g 30 -f " + format + " in");
    const Shown whole = shell.gif_from("png2gif in -o -");
    CHECK(whole.frames.size() == 100);
    CHECK(whole.info.duration_ms == 4000);
    CHECK(steps_of(shell.gif_from("png2gif in --start 2.02 --end 0:02.11 -o -")) ==
          Steps{{50, 20}, {51, 40}, {52, 30}});
  }
  shell.expect(1, "past the end, which is at 4.00 s", "png2gif in --start 5 -o x.gif");
}

TEST_CASE("video: a pipe is read, also where the index comes last or no duration is stated") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  CHECK(shell.gif_from("cat in.mp4 | png2gif -").info.duration_ms == 4000);
  CHECK(shell.gif_from("png2gif - < in.mp4").info.duration_ms == 4000);
  shell.ok(
      "mkdir tmp; export TMPDIR=tmp; cat in.mp4 | png2gif - --end 0.1 -o a.gif && cp in.mp4 %d.png "
      "&& "
      "png2gif %d.png --end 0.1 && exec 7< in.mp4 && rm in.mp4 && png2gif /dev/fd/7 --end 0.1 -o "
      "b.gif");
  CHECK(shell.list("tmp").empty());
  CHECK(steps_of(shell.gif_from(
            kRamp + "-c:v ffv1 -live 1 -f matroska - | png2gif - --start 3.92 --reverse")) ==
        Steps{{99, 40}, {98, 40}});
}

TEST_CASE(
    "video: a clock that jumps ahead or starts again gives continuous times, from any start") {
  const Shell shell;
  const auto expect_ramp = [&](const std::string& options, int first, int step, std::size_t count) {
    INFO(options);
    Steps wanted;
    for (int n = first; wanted.size() < count; n += step) wanted.emplace_back(n, 40);
    shell.expect(0, "", "png2gif in --quality 100 -o out.gif " + options);
    const Shown shown = shell.gif_from("cat out.gif");
    Steps steps = steps_of(shown);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      steps[i].first = (to_color(middle_of(shown, i)).green * 219 + 255) / 510;
    }
    CHECK(steps == wanted);
  };
  // Frame n has the luma 16 + 2n, which 8 bits can hold.
  const std::string ramp = kMake + "color=s=32x24:d=4,format=yuv420p,geq=16+2*N:128:128 ";
  const std::string mpeg2 = " -c:v mpeg2video -g 12 -bf 2 -qmin 1 -q 1 -pix_fmt yuv420p ";
  const std::string ts = kH264 + "-f mpegts";
  for (const auto& [format, offset] : {std::pair(mpeg2 + "-f mpeg", "0"),
                                       {ts, "0"},
                                       {ts + " -mpegts_flags initial_discontinuity", "3600"}}) {
    shell.ok(ramp + "-t 2" + format + " a");
    shell.ok(ramp + "-ss 2" + format + " -output_ts_offset " + offset + " b && cat a b > in");
    expect_ramp("", 0, 1, 100);
    expect_ramp("--start 1.8 --end 2.2", 45, 1, 10);
    expect_ramp("--start 3.6", 90, 1, 10);
    expect_ramp("--reverse", 99, -1, 100);
  }
}

TEST_CASE("video: seeking near the end of an Ogg file is no damage") {
  const Shell shell;

  shell.ok(kMake + "testsrc2=s=64x36:d=4 -c:v libvpx -f ogg in");
  CHECK(shell.gif_from("png2gif in -o - --start 3.8").info.duration_ms == 200);
}

TEST_CASE("video: a stream without a container keeps its times from any start") {
  const Shell shell;
  shell.ok(kMake + "testsrc=s=64x48:d=4 -c:v mpeg2video in.m2v");
  CHECK(shell.gif_from("png2gif in.m2v -o -").info.duration_ms == 4000);
  CHECK(shell.gif_from("png2gif in.m2v -o - --start 3.8").info.duration_ms == 200);
}

TEST_CASE("video: a variable rate is kept, and so is a frame that began long before --start") {
  const Shell shell;
  shell.ok(kRamp + "-vf \"select='lt(n,2)+eq(n,90)'\" -c:v ffv1 in.mkv");
  CHECK(steps_of(shell.gif_from("png2gif in.mkv -o -")) == Steps{{0, 40}, {1, 3560}, {90, 40}});
  CHECK(steps_of(shell.gif_from("png2gif in.mkv --start 3.5 -o -")) == Steps{{1, 100}, {90, 40}});
}

TEST_CASE("video: the last frame stays while sound goes on, but not for the sound's padding") {
  const Shell shell;
  for (const std::string format : {"mp4", "matroska -c:a flac"}) {
    INFO(format);
    const auto duration_with = [&](const std::string& seconds) {
      shell.ok(kRamp + "-f lavfi -i sine=d=" + seconds + kH264 + "-f " + format + " in");
      return shell.gif_from("png2gif in -o -").info.duration_ms;
    };
    CHECK(duration_with("4.05") == 4000);
    CHECK(duration_with("5") == 5000);
  }
}

TEST_CASE("video: a rate above 30 is divided by a whole number, unless --fps is given") {
  const Shell shell;
  shell.ok(kMake + "color=s=32x24:r=50:d=0.12,format=gray,geq=2*N -c:v ffv1 in.mkv");
  const Steps halved = steps_of(shell.gif_from("png2gif in.mkv -o -"));
  REQUIRE(halved.size() == 3);
  const int first = halved[0].first;
  CHECK(halved == Steps{{first, 40}, {first + 2, 40}, {first + 4, 40}});
  CHECK(shell.gif_from("png2gif in.mkv --fps 50 -o -").frames.size() == 6);
  CHECK(shell.gif_from("png2gif in.mkv --speed 0.5 -o -").frames.size() == 6);
}

}  // namespace gifwright::test
