#include <lcms2.h>

#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

Pixels converted(const ByteVector& png, const std::string& options = "") {
  const Shell shell;
  shell.put("in.png", png);
  return shell.gif_from("png2gif in.png -o - " + options).pictures[0];
}

void put_three_frames(const Shell& shell) {
  shell.put("in/f1.png", Png::of({kRed}));
  shell.put("in/f2.png", Png::of({kGreen}));
  shell.put("in/f10.png", Png::of({kBlue}));
}

ByteVector linear_profile_chunk(cmsColorSpaceSignature connection = cmsSigXYZData) {
  cmsToneCurve* curve = cmsBuildGamma(nullptr, 1);
  cmsHPROFILE profile = cmsCreateGrayProfile(cmsD50_xyY(), curve);
  cmsSetPCS(profile, connection);
  ByteVector bytes(4096);
  cmsUInt32Number size = 4096;
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  cmsFreeToneCurve(curve);
  bytes.resize(size);
  return Png::join({'p', 0, 0}, Png::compressed(bytes));
}

Png rgb_with(std::string_view type, const ByteVector& content) {
  return Png(1, 1, 8, 2).chunk(type, content);
}

const std::vector<Pixels> kThreeFrames{{kRed}, {kGreen}, {kBlue}};

}  // namespace

TEST_CASE("png2gif reads gray, palette, tRNS and 16-bit PNGs") {
  CHECK(converted(Png(2, 1, 1, 0).rows({0, 0x40}).end()) == Pixels{kOpaqueBlack, kWhite});
  CHECK(converted(Png(2, 1, 4, 3)
                      .chunk("PLTE", {1, 2, 3, 255, 0, 0})
                      .chunk("tRNS", {0})
                      .rows({0, 0x01})
                      .end()) == Pixels{kTransparent, kRed});
  CHECK(converted(Png(1, 1, 16, 4).rows({0, 0x80, 0x80, 0xFF, 0xFF}).end()) == Pixels{0xFF808080});
  CHECK(converted(Png(1, 1, 8, 2).chunk("tRNS", {0, 1, 0, 2, 0, 3}).rows({0, 1, 2, 3}).end()) ==
        Pixels{kTransparent});
}

TEST_CASE("png2gif converts gamma and profiles to sRGB, unless told not to") {
  for (const ByteVector& png :
       {Png(1, 1, 8, 0).chunk("gAMA", Png::words({100000})).rows({0, 128}).end(),
        Png(1, 1, 8, 0).chunk("iCCP", linear_profile_chunk()).rows({0, 128}).end()}) {
    CHECK(converted(png) == Pixels{0xFFBCBCBC});
    CHECK(converted(png, "--ignore-profile") == Pixels{0xFF808080});
    CHECK(converted(png, "--palette in.png") == Pixels{0xFFBCBCBC});
    CHECK(converted(png, "--palette in.png --ignore-profile") == Pixels{0xFF808080});
  }
  CHECK(converted(Png(1, 1, 8, 0).chunk("gAMA", Png::words({45455})).rows({0, 20}).end()) ==
        Pixels{0xFF141414});
}

TEST_CASE("the curves of video count as sRGB, and cICP outranks the other color chunks") {
  const ByteVector gray{0, 128, 128, 128};
  CHECK(converted(rgb_with("gAMA", Png::words({50994})).rows(gray).end()) == Pixels{0xFF808080});
  for (const std::uint8_t transfer : ByteVector{1, 6, 13}) {
    Png png = rgb_with("cICP", {1, transfer, 0, 1}).chunk("gAMA", Png::words({100000}));
    CHECK(converted(png.rows(gray).end()) == Pixels{0xFF808080});
  }
  Png unknown = rgb_with("cICP", {2, 2, 0, 1}).chunk("gAMA", Png::words({100000}));
  CHECK(converted(unknown.rows(gray).end()) == Pixels{0xFFBCBCBC});
}

TEST_CASE("cICP's wide gamuts and narrow range are converted, and HDR is tone-mapped") {
  const auto shown = [](const ByteVector& cicp, const ByteVector& rgb) {
    return converted(rgb_with("cICP", cicp).rows(Png::join({0}, rgb)).end())[0];
  };
  CHECK(shown({12, 13, 0, 1}, {200, 60, 40}) == to_pixel({217, 42, 23}));  // As in Chromium.
  CHECK(shown({1, 13, 0, 0}, {16, 235, 16}) == kGreen);
  // Reference white is at 58% in PQ and at 75% in HLG, and becomes three quarters of full light.
  CHECK(shown({9, 16, 0, 1}, {148, 148, 148}) == to_pixel({225, 225, 225}));
  CHECK(shown({9, 18, 0, 1}, {191, 191, 191}) == to_pixel({224, 224, 224}));
}

TEST_CASE("a gray profile counts only on a gray PNG, where it may hold lightness") {
  CHECK(converted(rgb_with("iCCP", linear_profile_chunk()).rows({0, 200, 60, 40}).end()) ==
        Pixels{to_pixel({200, 60, 40})});
  Png lightness = Png(1, 1, 8, 0).chunk("iCCP", linear_profile_chunk(cmsSigLabData));
  CHECK(converted(lightness.rows({0, 128}).end()) == Pixels{to_pixel({119, 119, 119})});
}

TEST_CASE("each of Exif's eight orientations is applied") {
  const std::array<std::string, 8> wanted{"123456", "321654", "654321", "456123",
                                          "142536", "415263", "635241", "362514"};
  for (std::uint32_t value = 1; value <= 8; ++value) {
    const ByteVector exif = Png::words({0x4D4D002A, 8, 0x00010112, 0x00030000, 0x10000 | value, 0});
    Png png = Png(3, 2, 8, 0).chunk("eXIf", exif).rows({0, '1', '2', '3', 0, '4', '5', '6'});
    std::string got;
    for (const Pixel pixel : converted(png.end())) got += static_cast<char>(pixel);
    CHECK(got == wanted[value - 1]);
  }
}

TEST_CASE("a PNG needs no IEND, and an APNG no true count, as long as no frame is missing") {
  const Shell shell;
  const auto announcing = [](std::uint32_t count) {
    Png png = Png(1, 1).chunk("acTL", Png::words({count, 0}));
    return png.frame(0, {kRed}, 0, 0, true).frame(0, {kGreen}, 0, 0).frame(0, {kBlue}, 0, 0).end();
  };
  shell.put("still.png", Png::of({kRed}));
  shell.put("piped.png", announcing(UINT32_MAX));
  shell.put("four.png", announcing(4));
  for (const std::string cut : {"1", "7", "12"}) {
    CHECK(shell.gif_from("head -c -" + cut + " still.png | png2gif -").pictures[0] == Pixels{kRed});
  }
  CHECK(shell.gif_from("png2gif piped.png --max-frames 3 -o -").pictures == kThreeFrames);
  CHECK(shell.run("png2gif piped.png").err.empty());
  shell.expect(1, "--max-frames", "png2gif piped.png --max-frames 2 -o x.gif");
  shell.expect(1, "cut short", "head -c -12 four.png | png2gif - -o x.gif");
}

TEST_CASE("numbers in names may have decimals, and a changed order is told") {
  const Shell shell;
  const auto check_order = [&](const std::string& folder, std::array<const char*, 3> numbers) {
    for (std::size_t i = 0; i < 3; ++i) {
      shell.put(folder + "/t" + numbers[i] + ".png", Png::of(kThreeFrames[i]));
    }
    CHECK(shell.gif_from("png2gif -o - " + folder).pictures == kThreeFrames);
    CHECK(shell.gif_from("png2gif -o - " + folder + "/*").pictures == kThreeFrames);
  };
  check_order("a", {"0.05", "0.1", "0.15"});
  check_order("b", {"2.25", "2.5", "10"});
  check_order("c", {"1.1", "1.2", "1.10"});
  CHECK(shell.run("png2gif a/t0.{05,1,15}.png -o x.gif").err.empty());
  shell.expect(0, "b/t2.25.png before b/t10.png", "png2gif b/* -o x.gif");
}

TEST_CASE(
    "png2gif follows an APNG's blending, disposal, timing and plays, and skips its default image") {
  const Shell shell;
  shell.put("in.png", Png(2, 1)
                          .chunk("acTL", Png::words({4, 3}))
                          .rows(Png::unfiltered({kWhite, kWhite}))
                          .frame(0, {kRed, kRed}, 0, 0)
                          .frame(0, {0, 0x80FF0000}, 2, 1)
                          .frame(0, {kGreen}, 1, 0)
                          .frame(1, {kBlue}, 0, 1)
                          .end());
  const Shown shown = shell.gif_from("png2gif in.png -o -");
  CHECK(shown.pictures ==
        std::vector<Pixels>{{kRed, kRed}, {kRed, 0xFF80007F}, {kGreen, kRed}, {0, kBlue}});
  CHECK(shown.info.duration_ms == 200);
  CHECK(shown.info.plays == 3);
  CHECK(shell.gif_from("png2gif in.png --fps 10 --plays 0 -o -").frames.size() == 2);
}

TEST_CASE("frame 2 comes before frame 10, unless the user orders them") {
  const Shell shell;
  put_three_frames(shell);
  shell.put("in/.f0.png", Png::of({kWhite}));
  shell.put("in/notes.txt", to_bytes("no picture"));
  CHECK(shell.gif_from("png2gif in -o -").pictures == kThreeFrames);
  CHECK(shell.gif_from("png2gif in/*.png -o -").pictures == kThreeFrames);
  CHECK(shell.gif_from("png2gif in/f2.png in/f10.png in/f1.png -o -").pictures[0] ==
        Pixels{kGreen});
}

TEST_CASE("png2gif reads PNGs and raw frames from a pipe, also for several passes") {
  const Shell shell;
  put_three_frames(shell);
  CHECK(shell.gif_from("cat in/f{1,2,10}.png | png2gif -").pictures == kThreeFrames);
  CHECK(shell.gif_from("cat in/f{1,2,10}.png > all && png2gif all -o -").pictures == kThreeFrames);
  CHECK(shell.gif_from("cat in/f{1,2,10}.png | png2gif - --max-size 8mb").pictures == kThreeFrames);
  CHECK(
      shell.gif_from("png2gif in -o - | gif2png - --format rgba | png2gif - --raw 1x1").pictures ==
      kThreeFrames);
  shell.expect(1, "cut short inside a frame", "printf 12345 | png2gif - --raw 1x1 -o x.gif");
}

TEST_CASE("png2gif's options for time are typed in several ways") {
  const Shell shell;
  put_three_frames(shell);
  const auto duration = [&](const std::string& options) {
    return shell.gif_from("png2gif in -o - " + options).info.duration_ms;
  };
  CHECK(duration("") == 300);
  for (const char* rate : {"29.97", "29,97", "30000/1001"}) {
    CHECK(duration(std::string("--fps ") + rate) == 100);
  }
  CHECK(duration("--delay 500,20") == 540);
  CHECK(duration("--speed 2") == 150);
  CHECK(shell.gif_from("png2gif in --bounce -o -").pictures ==
        std::vector<Pixels>{{kRed}, {kGreen}, {kBlue}, {kGreen}});
  shell.expect(2, "decimals or thousands", "png2gif in --fps 1,000");
  shell.expect(2, "65536", "png2gif in --plays 70000");
}

TEST_CASE("png2gif takes a matte, a palette file and a comment") {
  const Shell shell;
  shell.put("soft.png", Png::of({0x80000000}));
  shell.put("colors.png", Png::of({kRed, 0xFF101010}));
  CHECK(shell.gif_from("png2gif soft.png --matte '#fff' -o -").pictures[0] == Pixels{0xFF7F7F7F});
  CHECK(shell.gif_from("png2gif soft.png --matte FFFFFF -o -").pictures[0] == Pixels{0xFF7F7F7F});
  CHECK(shell.gif_from("png2gif soft.png --palette colors.png -o -").pictures[0] ==
        Pixels{0xFF101010});
  CHECK(contains(shell.ok("png2gif soft.png --comment hello -o - | gifwright info -"),
                 "comment: hello"));
}

TEST_CASE("png2gif names its outputs after ordinary names") {
  const Shell shell;
  for (const char* name : {"a b.PNG", "é.png", "bare", "100%s.png"}) {
    shell.put(name, Png::of({kRed}));
  }
  shell.ok("png2gif --each * -o out/");
  CHECK(shell.list("out") == "100%s.gif a b.gif bare.gif é.gif");
}

TEST_CASE("a bad ancillary checksum and bytes after the end are harmless") {
  ByteVector png =
      Png(1, 1).chunk("gAMA", Png::words({100000})).rows(Png::unfiltered({0xFF808080})).end();
  png[45] ^= 1;
  png.push_back('x');
  CHECK(converted(png) == Pixels{0xFF808080});
}

TEST_CASE("png2gif names what is wrong with its input, and writes nothing") {
  const Shell shell;
  shell.put("a.png", Png::of({kRed}));
  shell.put("b.png", Png::of({kRed, kRed}));
  shell.put("short.png", Png(9, 9).rows({0, 1}).end());
  shell.put("huge.png", Png(65535, 65535).rows({0}).end());
  shell.put("bomb.png",
            Png(1, 1)
                .chunk("iCCP", Png::join({'p', 0, 0}, Png::compressed(ByteVector(17 << 20))))
                .rows({0, 0, 0, 0, 0})
                .end());
  shell.expect(1, "b.png: this picture is 2x1, but a.png is 1x1", "png2gif a.png b.png -o x.gif");
  shell.expect(1, "cut short", "head -c 50 a.png | png2gif - -o x.gif");
  shell.expect(1, "damaged", "png2gif short.png -o x.gif");
  shell.expect(1, "--max-pixels", "png2gif huge.png -o x.gif");
  shell.expect(1, "--ignore-profile", "png2gif bomb.png -o x.gif");
  shell.expect(1, "but an SVG", "echo '<svg/>' | png2gif - -o x.gif");
  shell.expect(1, "; try --max-size with more bytes", "png2gif a.png --max-size 10 -o x.gif");
  CHECK(!contains(shell.run("png2gif a.png a.png --max-size 10 -o x.gif").err, "--fps"));
  CHECK(!contains(shell.list(), "x.gif"));
}

}  // namespace gifwright::test
