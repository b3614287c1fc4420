// The colors and shape of a video's frames.

#include "formats/video/ycbcr_kernels.hpp"
#include "support/videos.hpp"

namespace gifwright::test {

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

TEST_CASE("the kernels for YCbCr equal their plain twins") {
  using tools::YcbcrKernels;
  compare_twins(tools::ycbcr_kernels, [](const YcbcrKernels& plain, const YcbcrKernels& vector,
                                         Random& random, std::size_t pairs) {
    const std::size_t columns = pairs + 4;
    std::vector<std::uint8_t> bytes(6 * columns);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.below(256));
    const auto line = [&](std::size_t i) { return &bytes[i * columns]; };
    const auto results = [&](const YcbcrKernels& kernels) {
      std::vector<std::int16_t> chroma(2 * columns);
      kernels.mix_lines(chroma.data(), {line(0), line(1), line(2), line(3)}, columns);
      kernels.mix_lines(&chroma[columns], {line(5), line(4), line(3), line(2)}, columns);
      Pixels pixels(2 * pairs);
      kernels.to_rgba(pixels.data(), {line(0), line(4), {&chroma[2], &chroma[columns + 2]}},
                      {16, 9539, {{{0, 14686}, {-1747, -4366}, {17305, 0}}}}, pairs);
      return std::pair(chroma, pixels);
    };
    CHECK(results(plain) == results(vector));
  });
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
    shell.ok(kMake +
             "\"color=s=32x24:d=0.2,format=yuva420p,geq=128:128:128:'255*gt(X,8-3*N)'\" -c:v " +
             codec + " in.webm");
    const Shown sticker = shell.gif_from("png2gif in.webm -o -");
    CHECK(sticker.pictures[0][0] == kTransparent);
    CHECK(color_gap(sticker.pictures.back()[0], {130, 130, 130}) <= 2);  // Only its alpha changes.
    CHECK(middle_of(sticker) != kTransparent);
  }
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

}  // namespace gifwright::test
