// MP4, WebM and WebP as outputs.

#include "support/colors.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

constexpr Color kOchre{200, 140, 40};

/// A command that reads 33x17 frames, which are ochre but for a clear left side that shrinks.
std::string from_ochre(const Shell& shell, unsigned frames) {
  Pixels pixels;
  for (unsigned i = 0; i < frames * 33 * 17; ++i)
    pixels.push_back(i % 33 + i / (33 * 17) < 11 ? kTransparent : to_pixel(kOchre));
  shell.put("ochre", {view_of(pixels, 33).pixels, pixels.size() * sizeof(Pixel)});
  return "gifwright convert ochre --raw 33x17 ";
}

/// Returns the start of a command with an ffmpeg that lacks the encoders which match `missing`, a
/// regular expression. `as_openh264` is the real encoder that plays OpenH264.
std::string with_ffmpeg_lacking(const Shell& shell, const std::string& missing,
                                const std::string& as_openh264 = "") {
  shell.put("bin/ffmpeg",
            to_bytes("#!/bin/bash\nmissing='" + missing + "' other=" + as_openh264 + R"(
PATH=${PATH#*:}
if [[ $* == *-encoders* ]]; then
  ffmpeg "$@" | grep -Ev " ($missing) "
  [[ -z $other ]] || echo ' V....D libopenh264  OpenH264'
elif [[ $other && $* == *libopenh264* ]]; then
  exec ffmpeg "${@/libopenh264/$other}"
elif [[ $* =~ -c:v\ ($missing)\  ]]; then
  echo "[vost#0:0 @ 0x1] [fatal] Unknown encoder '${BASH_REMATCH[1]}'" >&2
  echo "[error] Error opening output file ${*: -1}." >&2
  exit 8
else
  exec ffmpeg "$@"
fi
)"));
  return "chmod +x bin/ffmpeg; PATH=$PWD/bin:$PATH ";
}

}  // namespace

TEST_CASE("video: an output has each frame's time, and the last one's too") {
  const Shell shell;
  for (const std::string name : {"out.mp4", "out.webm"}) {
    const auto times_with = [&](const std::string& delays) {
      shell.ok(from_ochre(shell, 4) + "--delay " + delays + " -o " + name);
      return shell.ok(
          "ffprobe -v error -of csv=p=0 -show_entries packet=pts_time:format=duration " + name +
          " | grep -Eo '^[0-9]+[.][0-9]{3}' | xargs");
    };
    INFO(name);
    CHECK(times_with("40") == "0.000 0.040 0.080 0.120 0.160\n");
    CHECK(times_with("70,500,30,2000") == "0.000 0.070 0.570 0.600 2.500 2.600\n");
    CHECK(times_with("900,900,900,20") == "0.000 0.900 1.800 2.700 2.720\n");
    CHECK(times_with("40,320,180,120") == "0.000 0.040 0.360 0.540 0.660\n");
  }
}

TEST_CASE(
    "video: the slivers of frames that cuts leave raise neither H.264's level nor the length") {
  const Shell shell;
  // 352x288 at 30 frames a second is just what level 1.3 allows, by table A-1 of H.264.
  shell.ok("ffmpeg -v error -f lavfi -i testsrc2=s=352x288:d=1:r=30 -preset ultrafast in.mp4");
  for (const auto& [cut, seconds] : {std::pair("--start 0.499", 0.501),
                                     {"--end 0.501", 0.501},
                                     {"--start 0.49", 0.510},
                                     {"--start 0.099 --end 0.135", 0.036},
                                     {"--parts 0-0.201,0.599-0.8", 0.402}}) {
    const std::string command =
        std::string("gifwright convert in.mp4 --effort fast -o out.mp4 ") + cut;
    INFO(command);
    shell.ok(command);
    const std::string ask = "ffprobe -v error -of csv=p=0 out.mp4 -show_entries ";
    CHECK(std::stoi(shell.ok(ask + "stream=level")) == 13);
    CHECK(std::abs(std::stod(shell.ok(ask + "format=duration")) - seconds) < 0.0025);
  }
}

TEST_CASE("video: an output has the right colors, and only WebM is transparent") {
  const Shell shell;
  const auto first_of = [&](const std::string& options, const std::string& name) {
    shell.ok(from_ochre(shell, 2) + options + " --quality 100 -o " + name);
    return shell.gif_from("png2gif " + name + " --quality 100 -o -");
  };
  const Shown mp4 = first_of("", "out.mp4");
  CHECK(std::pair(mp4.info.width, mp4.info.height) == std::pair(34U, 18U));
  CHECK(color_gap(mp4.pictures[0].front(), {255, 255, 255}) <= 2);
  CHECK(color_gap(mp4.pictures[0].back(), kOchre) <= 3);
  CHECK(color_gap(first_of("--background navy", "out.mp4").pictures[0][0], {0, 0, 128}) <= 3);
  const Shown webm = first_of("", "out.webm");
  CHECK(std::pair(webm.info.width, webm.info.height) == std::pair(33U, 17U));
  CHECK(webm.pictures[0][10] == kTransparent);
  CHECK(color_gap(webm.pictures[0][11], kOchre) <= 8);
}

TEST_CASE("video: --crop auto takes off the line of a bar that the picture's color bleeds into") {
  const Shell shell;
  shell.ok("ffmpeg -v error -f lavfi -i color=0xC83C28:s=64x32:d=0.1,pad=64:64:0:16 -qp 1 in.mp4");
  CHECK(shell.gif_from("png2gif in.mp4 --crop auto -o -").info.height == 32);
}

TEST_CASE("video: an ffmpeg without the usual encoder uses another, or the error names the cause") {
  const Shell shell;
  const std::string convert = from_ochre(shell, 3);
  const std::string codec_of = "ffprobe -v error -of csv=p=0 -show_entries stream=codec_name ";
  const std::string any_h264 = "[a-z]*264[a-z0-9_]*|lib[a-z]*264";
  shell.expect(1, "without the encoder libx264, and has no other for H.264;",
               with_ffmpeg_lacking(shell, any_h264) + convert + "-o a.mp4");
  shell.expect(1, "(with libopenh264, ffmpeg failed with code",
               with_ffmpeg_lacking(shell, any_h264, "broken") + convert + "-o a.mp4");
  shell.expect(1, "without the encoder libvpx-vp9, and has no other for WebM;",
               with_ffmpeg_lacking(shell, "libvpx|libvpx-vp9") + convert + "-o a.webm");
  CHECK(shell.list() == "bin ochre");

  shell.expect(0, "so libopenh264 is used",
               with_ffmpeg_lacking(shell, any_h264, "libx264") + convert + "-o a.mp4");
  CHECK(shell.ok(codec_of + "a.mp4").starts_with("h264"));
  shell.expect(0, "so libvpx is used",
               with_ffmpeg_lacking(shell, "libvpx-vp9") + convert + "-o a.webm");
  CHECK(shell.ok(codec_of + "a.webm").starts_with("vp8"));
  CHECK(shell.gif_from("png2gif a.webm -o -").pictures.at(0).at(0) == kTransparent);
}

TEST_CASE("video: --plays repeats the clip, and cannot be forever") {
  const Shell shell;
  const std::string convert = from_ochre(shell, 2) + "--delay 40,80 -o out.mp4 --plays ";
  CHECK(contains(shell.ok(convert + "3 --json"), R"("frame_count":6,"duration_ms":360,"plays":1)"));
  CHECK(shell.ok("ffprobe -v error -of csv=p=0 -show_entries packet=pts_time:format=duration "
                 "out.mp4 | grep -Eo '^[0-9]+[.][0-9]{3}' | xargs") ==
        "0.000 0.040 0.120 0.160 0.240 0.280 0.360\n");
  shell.expect(2, "<video loop>", convert + "0");
  shell.expect(1, "over the limit", convert + "1000 --max-total-pixels 100000");
}

TEST_CASE("a video is whole or absent, whatever ffmpeg does") {
  const Shell shell;
  const std::string convert = "TMPDIR=tmp " + from_ochre(shell, 200) + "-o out.mp4";
  shell.put("out.mp4", to_bytes("old"));
  shell.ok("mkdir tmp bin; ln -s \"$(command -v gifwright)\" bin");
  shell.expect(1, "needs ffmpeg", "PATH=$PWD/bin " + convert);
  for (const auto& [script, words] :
       {std::pair{"echo '[fatal] Unknown encoder' >&2; exit 1", "code 1: Unknown encoder"},
        {"echo part > \"${@: -1}\"; kill -9 $$", "signal 9"},
        {"cat > /dev/null; echo '[error] No space' >&2", "No space"},
        {"echo '[enc @ 0x1] [error] Too wide' >&2; echo '[error] No output' >&2; exit 1",
         "Too wide"},
        {"cat > /dev/null", "wrote nothing"}}) {
    shell.put("bin/ffmpeg", to_bytes(std::string("#!/bin/bash\nset -- \"${@#file:}\"\n") + script));
    shell.expect(1, words, "chmod +x bin/ffmpeg; PATH=$PWD/bin:$PATH " + convert);
  }
  CHECK(shell.ok("cat out.mp4") == "old");
  CHECK(shell.list("tmp").empty());
  shell.expect(2, "takes no pattern", convert + " --sheet 2");
}

#ifdef __linux__
TEST_CASE("a kill leaves no temporary video behind, in writing or in reading") {
  const Shell shell;
  const std::string write = from_ochre(shell, 200) + "-o out.mp4";
  shell.ok("mkdir tmp bin; " + write);
  shell.put("bin/ffmpeg", to_bytes("#!/bin/bash\nkill -9 $PPID"));
  const std::string start = "chmod +x bin/ffmpeg; export TMPDIR=tmp PATH=$PWD/bin:$PATH; ";
  for (const std::string& command : {write, std::string("cat out.mp4 | png2gif - -o a.gif")}) {
    CHECK(shell.ok(start + command + "; echo $?") == "137\n");
    CHECK(shell.list("tmp").empty());
  }
}
#endif

TEST_CASE("a WebP shows what its GIF does, and keeps its plays and transparency at any quality") {
  const Shell shell;
  for (unsigned seed = 0; seed < 12; ++seed) {
    INFO(seed);
    const ByteVector gif = RandomAnimation(seed).gif;
    shell.put("in.gif", gif);
    const Shown back =
        shell.gif_from("gifwright convert in.gif -o out.webp && png2gif out.webp -o -");
    const auto wanted = show(gif).timeline();
    CHECK(back.pictures[0] == wanted[0].first);
    if (wanted.size() > 1) CHECK(back.timeline() == wanted);
  }
  const Shown lossy =
      shell.gif_from(from_ochre(shell, 3) +
                     "--quality 60 --plays 3 -o out.webp && png2gif out.webp --quality 100 -o -");
  CHECK(lossy.info.plays == 3);
  CHECK(lossy.pictures.at(2)[8] == kTransparent);
  CHECK(color_gap(lossy.pictures[2][30], kOchre) <= 8);
}

TEST_CASE("a WebP keeps its length with frames too short or too long for it, and may be a still") {
  const Shell shell;
  const auto back_from = [&](const std::string& options) {
    return shell.gif_from(from_ochre(shell, 8) + options + " -o out.webp && png2gif out.webp -o -");
  };
  CHECK(back_from("--delay 10").info.duration_ms == 80);
  CHECK(back_from("--delay 20000s,100").info.duration_ms == 20'000'700);
  CHECK(back_from("--frames 3").frames.size() == 1);
  CHECK(!contains(to_text(shell.get("out.webp")), "ANIM"));
  shell.expect(1, "16383 a side", from_ochre(shell, 1) + "--width 16384 --height 1 -o wide.webp");
}

}  // namespace gifwright::test
