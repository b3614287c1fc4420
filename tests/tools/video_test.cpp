// Video as an input of png2gif. ffmpeg makes the files too.

#include "os/child.hpp"
#include "support/colors.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::string kMake = "ffmpeg -v error -y -f lavfi -i ";
const std::string kBrick = kMake + "color=0xC83C28:s=32x24:d=0.2,format=rgb24 ";
/// Four seconds at 25 fps, in which frame n is gray 2n.
const std::string kRamp = kMake + "color=s=32x24:d=4,format=gray,geq=2*N ";
const std::string kH264 = " -pix_fmt yuv420p -qp 1 -g 30 ";

Pixel middle_of(const Shown& shown, std::size_t frame = 0) {
  return shown.pictures.at(frame)[shown.info.height / 2 * shown.info.width + shown.info.width / 2];
}

/// The ramp's frames, by their numbers, with their times.
std::vector<std::pair<int, int>> steps_of(const Shown& shown) {
  std::vector<std::pair<int, int>> steps;
  for (std::size_t i = 0; i < shown.frames.size(); ++i) {
    steps.emplace_back((to_color(middle_of(shown, i)).green + 1) / 2, shown.frames[i].delay_ms);
  }
  return steps;
}

using Steps = std::vector<std::pair<int, int>>;

/// Puts a script of this name first on the PATH of the command that follows. With `stamp` it can
/// announce a frame, which for the ramp has 1152 bytes.
std::string with_stand_in(const Shell& shell, const std::string& program, const std::string& body) {
  shell.put(
      "bin/" + program,
      to_bytes("#!/bin/bash\nstamp() { echo frame:0 pts:$1 pts_time: >&2; }\n" + body + "\n"));
  return "chmod +x bin/*; PATH=$PWD/bin:$PATH; ";
}

}  // namespace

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

TEST_CASE("video: colors follow the stated matrix and range, or else the size") {
  const Shell shell;
  for (const std::string coding :
       {"-vf scale=out_color_matrix=bt709 -colorspace bt709 -color_trc bt709",
        "-vf scale=out_color_matrix=bt709:out_range=pc -colorspace bt709 -color_range pc",
        "-vf scale=1280:720:out_color_matrix=bt601 -colorspace smpte170m",
        "-vf scale=1280:720:out_color_matrix=bt709", "-vf scale=out_color_matrix=bt601"}) {
    INFO(coding);
    shell.ok(kBrick + coding + kH264 + "-frames:v 1 in.mp4");
    CHECK(color_gap(middle_of(shell.gif_from("png2gif in.mp4 -o -")), {200, 60, 40}) <= 2);
  }
  shell.ok(kBrick + "-s 1280x720 -pix_fmt yuv420p -frames:v 1 -c:v libvpx-vp9 -lossless 1 in.webm");
  CHECK(color_gap(middle_of(shell.gif_from("png2gif in.webm -o -")), {200, 60, 40}) <= 2);
}

TEST_CASE("video: a wide gamut is converted, and HDR is tone-mapped") {
  const Shell shell;
  shell.ok(kBrick + "-vf setparams=color_primaries=smpte432 -color_primaries smpte432" + kH264 +
           "p3.mp4");
  CHECK(color_gap(middle_of(shell.gif_from("png2gif p3.mp4 -o -")), {217, 42, 23}) <= 3);
  CHECK(color_gap(middle_of(shell.gif_from("png2gif p3.mp4 --ignore-profile -o -")),
                  {200, 60, 40}) <= 2);
  shell.ok(kMake +
           "color=0x949494:s=32x24:d=0.2,format=yuv420p10le,"
           "setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc "
           "-color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc pq.mp4");
  CHECK(color_gap(middle_of(shell.gif_from("png2gif pq.mp4 -o -")), {225, 225, 225}) <= 2);
}

TEST_CASE("video: HLG's gamma acts on luminance, and PQ without highlights keeps its white") {
  const Shell shell;
  const auto shown = [&](const std::string& signal, const std::string& options) {
    shell.ok(kMake + "color=" + signal +
             ":s=64x64:d=0.04,format=rgb24 -pix_fmt yuv420p10le -c:v libx265 "
             "-vf scale=out_color_matrix=bt2020 -x265-params log-level=none:lossless=1:"
             "colorprim=bt2020:colormatrix=bt2020nc:transfer=" +
             options + " in.mp4");
    return middle_of(shell.gif_from("png2gif in.mp4 -o -"));
  };
  CHECK(color_gap(shown("0x913E2E", "arib-std-b67"), {180, 40, 40}) <= 4);
  CHECK(color_gap(shown("0x949494", "smpte2084:max-cll=203,203"), {255, 255, 255}) <= 3);
  CHECK(color_gap(shown("0x949494", "smpte2084:max-cll=406,203"), {231, 231, 231}) <= 3);
}

TEST_CASE("video: color tags that ffmpeg has no conversion for are read") {
  const Shell shell;
  shell.ok(kBrick + kH264 + "plain.mp4 && " + kBrick + "-pix_fmt yuv444p -qp 1 full.mp4");
  const auto shown = [&](const std::string& file, const std::string& tags) {
    shell.ok("ffmpeg -v error -y -i " + file + " -c copy -bsf:v h264_metadata=" + tags + " in.mp4");
    return middle_of(shell.gif_from("png2gif in.mp4 -o -"));
  };
  for (const std::string file : {"plain.mp4", "full.mp4"}) {
    INFO(file);
    CHECK(color_gap(
              shown(file, "matrix_coefficients=3:colour_primaries=3:transfer_characteristics=3"),
              {200, 60, 40}) <= 2);
    // The samples are 102, 99 and 191, by the formulas of ITU-T H.273.
    CHECK(color_gap(shown(file, "matrix_coefficients=8"), {207, 66, 61}) <= 3);
    CHECK(color_gap(shown(file, "matrix_coefficients=10"), {206, 65, 38}) <= 3);
    CHECK(color_gap(shown(file, "transfer_characteristics=9"), {164, 48, 39}) <= 3);
  }
}

TEST_CASE("video: its pixels are those of ffmpeg's exact conversion, also where little changes") {
  const Shell shell;
  // Few enough colors to be stored exactly, and edges that pass over those of the tiles.
  shell.ok(kMake +
           "\"color=0x3060C0:s=150x38:d=0.4[a];color=0xC08040:s=6x38[b];"
           "[a][b]overlay=116+2*n:0:shortest=1\" -c:v ffv1 in.mkv");
  const std::string wanted = shell.ok(
      "ffmpeg -v error -i in.mkv -sws_flags bicubic+accurate_rnd+full_chroma_int "
      "-pix_fmt rgba -f rawvideo -");
  const Shown shown = shell.gif_from("png2gif in.mkv --quality 100 -o -");
  REQUIRE(shown.pictures.size() * 150 * 38 * 4 == wanted.size());
  int worst = 0;
  const auto* sample = reinterpret_cast<const std::uint8_t*>(wanted.data());
  for (const Pixels& picture : shown.pictures) {
    for (const Pixel pixel : picture) {
      worst = std::max<int>(worst, color_gap(pixel, {sample[0], sample[1], sample[2]}));
      sample += 4;
    }
  }
  CHECK(worst <= 2);
}

TEST_CASE("video: interlaced frames lose their combs") {
  const Shell shell;
  for (const std::string format : {"mpegts", "mp4"}) {
    shell.ok(kMake +
             "\"color=s=96x64:r=50:d=0.32,format=gray,geq='255*between(X,6*N,6*N+11)',"
             "tinterlace=interleave_top,setfield=tff\" -flags +ilme+ildct" +
             kH264 + "-f " + format + " in");
    const Shown shown = shell.gif_from("png2gif in -o -");
    CHECK(shown.info.duration_ms == 320);
    const Pixels& picture = shown.pictures.at(3);
    for (std::size_t i = std::size_t{30} * 96; i < std::size_t{31} * 96; ++i) {
      CHECK(color_gap(picture[i], to_color(picture[i + 96])) < 100);
    }
  }
}

TEST_CASE("video: a turn or mirror in the coded frames counts, for all of them") {
  const Shell shell;
  shell.ok(kMake + "color=white:s=32x24:d=0.2,drawbox=0:0:8:8:black:fill" + kH264 + "plain.mp4");
  // The message goes in front of the first frame: its flips, and its turn in 256ths of a circle.
  const auto shown_with = [&](unsigned flips, unsigned turn) {
    shell.put("message",
              ByteVector{0, 0, 0, 1, 6, 47, 3, static_cast<std::uint8_t>(flips << 5 | turn >> 3), 0,
                         0x09, 0x80});
    shell.ok("ffmpeg -v error -i plain.mp4 -c copy -f h264 - | cat message - > in.h264");
    return shell.gif_from("png2gif in.h264 -o -");
  };
  for (const auto& [flips, turn, width, corner] :
       {std::array{0U, 64U, 24U, 31U * 24}, {0, 128, 32, 767}, {0, 192, 24, 23}, {2, 0, 32, 31}}) {
    const Shown shown = shown_with(flips, turn);
    CHECK(shown.info.width == width);
    CHECK(color_gap(shown.pictures.back().at(corner), {0, 0, 0}) <= 2);
    CHECK(color_gap(shown.pictures.back().at(0), {255, 255, 255}) <= 2);
  }
}

TEST_CASE("video: a container's crop gives no bars, and a rounded aspect no resampling") {
  const Shell shell;
  // No muxer here writes a crop, so PixelCropRight = 16 takes the place of FlagInterlaced.
  shell.ok(
      kMake +
      "color=white:s=64x48:d=0.2,setfield=tff -c:v ffv1 -field_order tt -write_crc32 0 plain.mkv");
  shell.ok(
      R"(LC_ALL=C sed 's/\x9A\x81\x01\x9D\x81./\x54\xDD\x83\x00\x00\x10/' plain.mkv > in.mkv)");
  shell.ok("! cmp -s plain.mkv in.mkv");
  const Shown cropped = shell.gif_from("png2gif in.mkv -o -");
  const bool is_applied =
      contains(shell.ok("ffprobe -v error -show_streams in.mkv"), "crop_right=16");
  CHECK(cropped.info.width == (is_applied ? 48 : 64));
  CHECK(cropped.pictures[0] == Pixels(cropped.pictures[0].size(), kWhite));

  shell.ok(kMake + "color=s=1200x16:d=0.04,setsar=1201/1200:max=2000" + kH264 + "in.mp4");
  CHECK(shell.gif_from("png2gif in.mp4 -o -").info.width == 1200);
}

TEST_CASE("video: it is turned upright, its pixels are made square, and WebM keeps its alpha") {
  const Shell shell;
  shell.ok(kMake + "color=white:s=32x24:d=0.2,drawbox=0:0:8:8:black:fill,setsar=3/2" + kH264 +
           "wide.mp4");
  CHECK(shell.gif_from("png2gif wide.mp4 -o -").info.width == 48);
  // ffmpeg 6 has replaced the tag by an option.
  shell.ok(
      "ffmpeg -v error -display_rotation 90 -i wide.mp4 -c copy turned.mp4 || "
      "ffmpeg -v error -i wide.mp4 -c copy -metadata:s:v rotate=90 turned.mp4");
  const Shown turned = shell.gif_from("png2gif turned.mp4 -o -");
  REQUIRE(std::pair(turned.info.width, turned.info.height) == std::pair(24U, 48U));
  CHECK(color_gap(turned.pictures[0][0], {255, 255, 255}) <= 2);
  CHECK(color_gap(turned.pictures[0][std::size_t{47} * 24], {0, 0, 0}) <= 2);

  for (const std::string codec : {"libvpx -auto-alt-ref 0", "libvpx-vp9"}) {
    shell.ok(kMake + "\"color=s=32x24:d=0.2,format=yuva420p,geq=128:128:128:'255*gt(X,8)'\" -c:v " +
             codec + " in.webm");
    const Shown sticker = shell.gif_from("png2gif in.webm -o -");
    CHECK(sticker.pictures[0][0] == kTransparent);
    CHECK(middle_of(sticker) != kTransparent);
  }
}

TEST_CASE("video: shrinking it far keeps its shape, and a crop counts in its own pixels") {
  const Shell shell;
  shell.ok(kMake + "color=white:s=240x144:d=0.04,drawbox=0:0:120:144:black:fill" + kH264 +
           "in.mp4");
  const Shown small = shell.gif_from("png2gif in.mp4 --width 20 -o -");
  REQUIRE(small.info.height == 12);
  CHECK(color_gap(small.pictures[0][7], {0, 0, 0}) <= 1);
  CHECK(color_gap(small.pictures[0][12], {255, 255, 255}) <= 1);
  CHECK(color_gap(middle_of(shell.gif_from("png2gif in.mp4 --crop 100x100 --width 20 -o -")),
                  {0, 0, 0}) <= 1);
}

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

TEST_CASE("video: a stream that starts anew in another shape goes on, between bars") {
  const Shell shell;
  shell.ok(kMake + "color=white:s=64x32:d=1" + kH264 + "a.ts");
  shell.ok(kMake + "color=white:s=32x32:d=1" + kH264 + "b.ts");
  const Outcome joined = shell.run("cat a.ts b.ts | png2gif -");
  const Shown shown = show(to_bytes(joined.out));
  CHECK(shown.info.duration_ms >= 1960);  // ffmpeg may lose a frame at the seam.
  CHECK(shown.pictures.at(1)[0] == kOpaqueBlack);
  CHECK(color_gap(middle_of(shown, 1), {255, 255, 255}) <= 1);
}

TEST_CASE("video: frames that change their size on the way, as in a call, are no damage") {
  const Shell shell;
  shell.ok(kMake + "color=white:s=64x48:d=0.4 -c:v libvpx a.ivf");
  shell.ok(kMake + "color=black:s=32x24:d=0.4 -c:v libvpx b.ivf");
  shell.ok(
      "printf 'file %s\\n' a.ivf b.ivf > list; ffmpeg -v error -f concat -i list -c copy in.webm");
  const Shown shown = shell.gif_from("png2gif in.webm -o -");
  CHECK(shown.info.duration_ms == 800);
  CHECK(color_gap(shown.pictures.back()[0], {0, 0, 0}) <= 1);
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

TEST_CASE("video: ffmpeg gets no further ahead than a few frames, however small they are") {
  const Shell shell;
  shell.ok(kRamp + kH264 + "in.mp4");
  shell.ok(with_stand_in(shell, "ffmpeg",
                         "stamp 0; stamp 40000; head -c $((1152 * 50)) /dev/zero\n"
                         "echo '[h264 @ 0x1] [error] in frame 50' >&2") +
           "png2gif in.mp4 --end 0.04");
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
