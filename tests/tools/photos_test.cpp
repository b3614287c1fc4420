// JPEG, WebP, Netpbm and GIF as inputs of png2gif.

#include "support/photos.hpp"

#include "support/colors.hpp"
#include "support/profiles.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

using namespace std::string_view_literals;

Shown gif_of(const ByteVector& file, const std::string& options = "") {
  const Shell shell;
  shell.put("in", file);
  return shell.gif_from("png2gif in -o - " + options);
}

ByteVector gray_jpeg(std::uint8_t level) { return Jpeg{.samples = {level}}.end(); }

ByteVector segment(std::string_view mark, const ByteVector& content) {
  return Png::join({mark.begin(), mark.end()}, content);
}

}  // namespace

TEST_CASE("png2gif reads color, gray, CMYK and progressive JPEGs") {
  const auto color_of = [](const Jpeg& jpeg) { return gif_of(jpeg.end()).pictures[0][0]; };
  CHECK(color_gap(color_of({.samples = {200, 60, 40}}), {200, 60, 40}) <= 1);
  CHECK(color_gap(color_of({.samples = {200, 60, 40}, .progressive = true}), {200, 60, 40}) <= 1);
  CHECK(color_of({.space = JCS_GRAYSCALE, .samples = {77}}) == to_pixel({77, 77, 77}));
  CHECK(color_of({.space = JCS_CMYK, .samples = {255, 128, 0, 200}}) == to_pixel({200, 100, 0}));
}

TEST_CASE("a JPEG is turned upright, and its profile may come in parts") {
  const ByteVector exif = Png::words({0x4D4D002A, 8, 0x00010112, 0x00030000, 0x10006, 0});
  ByteVector dark_then_light(16, 250);
  std::fill_n(dark_then_light.begin(), 8, 10);
  const Shown turned = gif_of(
      Jpeg{16, 8, JCS_GRAYSCALE, dark_then_light, false, {{1, segment("Exif\0\0"sv, exif)}}}.end());
  CHECK(turned.info.width == 8);
  CHECK(turned.pictures[0][7] == to_pixel({10, 10, 10}));
  CHECK(turned.pictures[0][120] == to_pixel({250, 250, 250}));

  const ByteVector icc = linear_rgb_profile();
  Jpeg jpeg{.samples = {128},
            .app_segments = {{2, segment("ICC_PROFILE\0\2\2"sv, {icc.begin() + 99, icc.end()})},
                             {2, segment("ICC_PROFILE\0\1\2"sv, {icc.begin(), icc.begin() + 99})}}};
  CHECK(gif_of(jpeg.end()).pictures[0][0] == 0xFFBCBCBC);
  CHECK(gif_of(jpeg.end(), "--ignore-profile").pictures[0][0] == 0xFF808080);
  jpeg.app_segments.pop_back();
  const Shell shell;
  shell.put("half.jpg", jpeg.end());
  shell.expect(0, "the color profile is broken", "png2gif half.jpg");
}

TEST_CASE("JPEGs one after another are frames, but a photo's own extra pictures are not") {
  const Shell shell;
  shell.put("a.jpg", gray_jpeg(10));
  shell.put("b.jpg", gray_jpeg(20));
  const ByteVector index = Png::words({0x4D4D002A, 8, 0x0001B001, 0x00040000, 0x10000, 0x20000});
  shell.put("hdr.jpg",
            Jpeg{.samples = {30}, .app_segments = {{2, segment("MPF\0"sv, index)}}}.end());
  const Shown stream = shell.gif_from("cat a.jpg b.jpg | png2gif - --fps 5");
  CHECK(stream.info.duration_ms == 400);
  CHECK(stream.pictures.at(1)[0] == to_pixel({20, 20, 20}));
  CHECK(shell.gif_from("cat hdr.jpg b.jpg | png2gif -").frames.size() == 1);
  shell.put("zeros", ByteVector(70'000));
  shell.put("preview.jpg", Jpeg{.width = 4, .samples = {30}}.end());
  CHECK(shell.gif_from("cat a.jpg zeros b.jpg zeros | png2gif -").frames.size() == 2);
  CHECK(shell.gif_from("cat a.jpg zeros preview.jpg | png2gif -").frames.size() == 1);
  CHECK(shell.gif_from("cat a.jpg zeros preview.jpg b.jpg | png2gif -").frames.size() == 2);
  CHECK(
      shell.gif_from("cat hdr.jpg preview.jpg hdr.jpg preview.jpg | png2gif -").info.duration_ms ==
      200);
  shell.expect(0, "counts as part of it", "cat hdr.jpg b.jpg | png2gif - -o view.gif");
  shell.expect(0, "counts as part of it",
               "cat a.jpg zeros preview.jpg zeros preview.jpg | png2gif - -o resized.gif");
  shell.expect(0, "what follows the last JPEG",
               "echo notes | cat a.jpg - b.jpg | png2gif - -o more.gif");
  CHECK(shell.ok("echo notes | cat a.jpg - | png2gif - -o quiet.gif 2>&1").empty());
  shell.ok("head -c 40 preview.jpg | cat a.jpg zeros - | png2gif - -o whole.gif");
}

TEST_CASE("a stream of JPEGs is read on after a frame that is cut, and after a line break") {
  const Shell shell;
  shell.put("a.jpg", gray_jpeg(10));
  shell.put("b.jpg", gray_jpeg(20));
  for (const std::string first :
       {"head -c -2 a.jpg", "cat a.jpg; printf '\\r\\n'", "cat a.jpg; printf '\\377\\377'"})
    CHECK_MESSAGE(shell.gif_from("(" + first + "; cat b.jpg a.jpg) | png2gif -").frames.size() == 3,
                  first);
  shell.expect(3, "a JPEG ends before its pixels",
               "(cat a.jpg b.jpg; head -c 40 a.jpg) | png2gif - -o cut.gif");
  CHECK(shell.gif_from("cat cut.gif").frames.size() == 2);
  for (const std::string size : {"10", "40", "100"}) {
    shell.expect(3, "a JPEG ends before its pixels",
                 "head -c " + size + " a.jpg | cat a.jpg - b.jpg | png2gif - -o - >gap.gif");
    CHECK(shell.gif_from("cat gap.gif").pictures.at(1)[0] == to_pixel({20, 20, 20}));
  }
}

TEST_CASE("a progressive JPEG that is cut between two scans is damaged") {
  const Shell shell;
  const ByteVector whole = Jpeg{.samples = {1, 200, 30, 90, 250}, .progressive = true}.end();
  const ByteVector start_of_scan{0xFF, 0xDA};
  shell.put("whole.jpg", whole);
  const auto last_scan =
      std::find_end(whole.begin(), whole.end(), start_of_scan.begin(), start_of_scan.end());
  shell.put("cut.jpg", ByteVector(whole.begin(), last_scan));
  shell.expect(3, "the JPEG is cut short", "png2gif cut.jpg");
  shell.ok("head -c -2 whole.jpg | png2gif - -o whole.gif");
}

TEST_CASE("a JPEG that is cut between its planes, or in arithmetic code, is damaged") {
  const Shell shell;
  const ByteVector planes = Jpeg{.samples = {1, 200, 30, 90, 250}, .scan_a_plane = true}.end();
  const ByteVector start_of_scan{0xFF, 0xDA};
  shell.put("planes.jpg", planes);
  shell.put("cut.jpg",
            ByteVector(planes.begin(), std::find_end(planes.begin(), planes.end(),
                                                     start_of_scan.begin(), start_of_scan.end())));
  shell.expect(3, "the JPEG is cut short", "png2gif cut.jpg");
  shell.ok("head -c -2 planes.jpg | png2gif - -o planes.gif");
  shell.put("coded.jpg",
            Jpeg{.width = 64, .samples = {1, 200, 30, 90, 250}, .arithmetic = true}.end());
  shell.ok("png2gif coded.jpg");
  shell.expect(3, "the JPEG is cut short", "head -c -50 coded.jpg | png2gif - -o x.gif");
}

TEST_CASE("png2gif reads every kind of Netpbm picture, with any maxval") {
  const auto pixels_of = [](std::string_view file) {
    return gif_of({file.begin(), file.end()}).pictures.at(0);
  };
  const Pixel third = to_pixel({85, 85, 85});
  CHECK(pixels_of("P1\n# ink\n3 1\n10 1") == Pixels{kOpaqueBlack, kWhite, kOpaqueBlack});
  CHECK(pixels_of("P2 2 1 3 1 # more\n 3\nThe end.") == Pixels{third, kWhite});
  CHECK(pixels_of("P3\r\n1 1\r\n1000\r\n0 0 1000\r\n") == Pixels{kBlue});
  CHECK(pixels_of("P4 1 2\n\x80\x7F") == Pixels{kOpaqueBlack, kWhite});
  CHECK(pixels_of("P5 2 1 65535\n\x55\x55\xFF\xFF") == Pixels{third, kWhite});
  CHECK(pixels_of("P6 1 1 255#\n\n #") == Pixels{to_pixel({'\n', ' ', '#'})});
  CHECK(
      pixels_of(
          "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE_ALPHA\nENDHDR\n\1\1\1\0"sv) ==
      Pixels{kWhite, kTransparent});
  CHECK(pixels_of("P7\nDEPTH 4\n#\nMAXVAL 15\nHEIGHT 1\nWIDTH 1\nENDHDR\n\17\0\0\17"sv) ==
        Pixels{kRed});
}

TEST_CASE("Netpbm pictures one after another are frames, and a broken one is refused by name") {
  const Shell shell;
  shell.ok("for n in a b c; do echo P6 99 99 255; printf %29403s | tr ' ' $n; done > in");
  for (const std::string command : {"png2gif in -o -", "cat in | png2gif -"}) {
    CHECK(shell.gif_from(command).frames.size() == 3);
    CHECK(shell.gif_from(command + " --start 0.2").pictures.at(0).back() == to_pixel({99, 99, 99}));
  }
  shell.expect(1, "cut short (byte 88247, frame 2)", "head -c -1 in | png2gif - -o x.gif");
  shell.expect(1, "cut short", "head -c -1 in > cut; png2gif cut -o x.gif");
  shell.expect(1, "wrong signature", "echo more | cat in - | png2gif - -o x.gif");
  shell.expect(1, "above its maxval", "echo P2 1 1 3 4 | png2gif - -o x.gif");
  shell.expect(1, "a maxval", "echo P2 1 1 0 0 | png2gif - -o x.gif");
  shell.expect(1, "--max-pixels", "echo P5 99999 99999 255 | png2gif - -o x.gif");
  CHECK(!contains(shell.list(), "x.gif"));
}

TEST_CASE("a folder is taken for its PNGs, or else its photos, or else its GIFs") {
  const Shell shell;
  shell.put("in/made.gif", Gif(1, 1).image({0, 0, 1, 1}, {0}).end());
  CHECK(shell.gif_from("png2gif in -o -").info.width == 1);
  shell.put("in/IMG_9.JPG", gray_jpeg(10));
  shell.put("in/IMG_10.JPG", gray_jpeg(20));
  const Shown photos = shell.gif_from("png2gif in -o -");
  REQUIRE(photos.frames.size() == 2);
  CHECK(photos.pictures[1][0] == to_pixel({20, 20, 20}));
  shell.put("in/frame.png", Png::of({kRed}));
  CHECK(shell.gif_from("png2gif in -o -").pictures == std::vector<Pixels>{{kRed}});
}

TEST_CASE("png2gif reads still WebPs, with their alpha and profile") {
  CHECK(gif_of(Webp::of({kRed, 0, kBlue})).pictures[0] == Pixels{kRed, 0, kBlue});
  const Pixels lossy = gif_of(Webp::of({0xFF808080, 0x00808080}, false)).pictures[0];
  CHECK(color_gap(lossy[0], {128, 128, 128}) <= 2);
  CHECK(lossy[1] == kTransparent);
  CHECK(gif_of(Webp(1).chunk("ICCP", linear_rgb_profile()).still({0xFF808080}).end()).pictures[0] ==
        Pixels{0xFFBCBCBC});
}

TEST_CASE("png2gif follows a WebP's blending, disposal, timing and plays") {
  const Shown shown = gif_of(Webp(3)
                                 .plays(2)
                                 .frame(0, {kRed, kRed, kRed}, 30)
                                 .frame(0, {0, kGreen}, 0, Webp::kDispose)
                                 .chunk("ODD ", {1})
                                 .frame(2, {kBlue}, 500)
                                 .frame(0, {kWhite, 0, 0}, 70, Webp::kReplace)
                                 .end());
  CHECK(
      shown.pictures ==
      std::vector<Pixels>{{kRed, kRed, kRed}, {kRed, kGreen, kRed}, {0, 0, kBlue}, {kWhite, 0, 0}});
  CHECK(shown.info.duration_ms == 700);
  CHECK(shown.info.plays == 2);
}

TEST_CASE("png2gif reads a GIF as it plays, and a still one as a frame") {
  const Shell shell;
  const Shown ball = shell.gif_from("cat $SOURCE/testdata/ball.gif");
  const Shown again = shell.gif_from("cat $SOURCE/testdata/ball.gif | png2gif -");
  CHECK(again.pictures == ball.pictures);
  CHECK(again.info.duration_ms == ball.info.duration_ms);
  shell.put("a.gif", Gif(1, 1).image({0, 0, 1, 1}, {0}).end());
  shell.put("b.gif", Gif(1, 1).image({0, 0, 1, 1}, {1}).end());
  CHECK(shell.gif_from("png2gif a.gif b.gif --fps 2 -o -").info.duration_ms == 1000);
  shell.expect(1, "a.gif", "png2gif a.gif");
  shell.expect(3, "damaged", "head -c -500 $SOURCE/testdata/ball.gif | png2gif - -o cut.gif");
  shell.expect(1, "--max-frames", "png2gif $SOURCE/testdata/ball.gif --max-frames 2 -o x.gif");
}

TEST_CASE("png2gif keeps what there is of a cut JPEG or WebP, and refuses a broken one by name") {
  const Shell shell;
  shell.put("in.jpg", Jpeg{64, 64, JCS_RGB, {1, 200, 30, 90, 250}}.end());
  shell.put("in.webp", Webp(1).plays(0).frame(0, {kRed}, 50).frame(0, {kBlue}, 50).end());
  shell.put("still.webp", Webp::of({kRed, kBlue}));
  shell.put("outside.webp", Webp(1).plays(0).frame(2, {kRed}, 50).end());
  shell.put("unlike.webp", Webp(2).still({kRed}).end());
  shell.ok("head -c -2 in.jpg | png2gif - -o whole.gif");
  shell.expect(3, "premature end", "head -c -900 in.jpg | png2gif - -o cut.gif");
  shell.expect(3, "the WebP is cut short", "head -c -9 in.webp | png2gif - -o cut.gif");
  CHECK(shell.gif_from("cat cut.gif").pictures == std::vector<Pixels>{{kRed}});

  shell.expect(1, "it has no pixels", "head -c 200 in.jpg | png2gif - -o x.gif");
  shell.expect(
      1, "more than 200 scans",
      R"({ head -c -2 in.jpg; printf '\377\332\0\2%.0s' {1..200}; } | png2gif - -o x.gif)");
  shell.expect(1, "cannot be decoded",
               R"(LC_ALL=C sed 's/\xFF\xC0/\xFF\xC5/' in.jpg | png2gif - -o x.gif)");
  shell.expect(1, "cut short", "head -c -4 still.webp | png2gif - -o x.gif");
  shell.expect(1, "outside the canvas", "png2gif outside.webp -o x.gif");
  shell.expect(1, "cannot be decoded", "png2gif unlike.webp -o x.gif");
  shell.expect(1, "--max-pixels", "png2gif in.jpg --max-pixels 4095 -o x.gif");
  shell.expect(1, "--max-pixels", "png2gif still.webp --max-pixels 1 -o x.gif");
  shell.expect(1, "--max-frames", "png2gif in.webp --max-frames 1 -o x.gif");
  CHECK(!contains(shell.list(), "x.gif"));
}

}  // namespace gifwright::test
