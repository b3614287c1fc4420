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

ByteVector linear_profile_chunk() {
  cmsToneCurve* curve = cmsBuildGamma(nullptr, 1);
  cmsHPROFILE profile = cmsCreateGrayProfile(cmsD50_xyY(), curve);
  ByteVector bytes(4096);
  cmsUInt32Number size = 4096;
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  cmsFreeToneCurve(curve);
  bytes.resize(size);
  return Png::join({'p', 0, 0}, Png::compressed(bytes));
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
  CHECK(shell.gif_from("png2gif in.png --fps 10 -o -").frames.size() == 2);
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
  shell.expect(1, "but a GIF", "png2gif $SOURCE/testdata/ball.gif -o x.gif");
  shell.expect(1, "--width", "png2gif a.png --max-size 10 -o x.gif");
  CHECK(!contains(shell.list(), "x.gif"));
}

}  // namespace gifwright::test
