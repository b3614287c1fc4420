// What becomes of a GIF's ICC profile.

#include "support/profiles.hpp"

#include "support/colors.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

constexpr Pixel kStoredGray = 0xFF808080;

/// Its first pixel is kStoredGray, then black.
ByteVector gif_with_profile(const ByteVector& profile) {
  ByteVector gif = Clip{1, {{kStoredGray}, {kOpaqueBlack}}}.encoded();
  gif.pop_back();
  const auto append_bytes = [&](Bytes more) { gif.insert(gif.end(), more.begin(), more.end()); };
  append_bytes(to_bytes("!\xFF\x0BICCRGBG1012"));
  for (Bytes rest = profile; !rest.empty();) {
    const Bytes part = rest.first(std::min<std::size_t>(rest.size(), 255));
    gif.push_back(static_cast<std::uint8_t>(part.size()));
    append_bytes(part);
    rest = rest.subspan(part.size());
  }
  gif.insert(gif.end(), {0, ';'});
  return gif;
}

}  // namespace

TEST_CASE("a GIF's profile goes into every PNG, JPEG and WebP that is made of it") {
  const Shell shell;
  ByteVector profile = linear_rgb_profile();
  profile.resize(70'001);  // A JPEG needs two segments for this, and a WebP a byte of padding.
  shell.put("in.gif", gif_with_profile(profile));
  for (const std::string ending : {".png", ".jpg", ".webp"}) {
    for (const std::string options : {" -o 0", " --frames 0 -o 0", " --sheet 1 -o 0", " -o %d"}) {
      INFO(options << ending);
      CHECK(shell.run("rm -f 0.*; gifwright convert in.gif" + options + ending).err == "");
      const auto read_back = [&](const std::string& how) {
        return shell.gif_from("png2gif 0" + ending + how + " -o -").pictures.at(0).at(0);
      };
      CHECK(color_gap(read_back(""), {188, 188, 188}) <= 4);
      CHECK(color_gap(read_back(" --ignore-profile"), {128, 128, 128}) <= 4);
    }
  }
  shell.ok("gif2png in.gif -o kept.png; gif2png in.gif --ignore-profile -o plain.png");
  CHECK(contains(to_text(shell.get("kept.png")), "iCCP"));
  CHECK(!contains(to_text(shell.get("plain.png")), "iCCP"));
}

TEST_CASE("an output that lacks a GIF's profile says so, unless that was sRGB") {
  const Shell shell;
  shell.put("linear.gif", gif_with_profile(linear_rgb_profile()));
  shell.put("srgb.gif", gif_with_profile(saved_profile(cmsCreate_sRGBProfile())));
  for (const std::string command : {"gif2png $in --frames 0 -o a.bmp", "gif2png $in -o a.rgba",
                                    "gif2png $in -g -o a.png", "gifwright convert $in -o a.mp4",
                                    "gifwright convert $in $in -o a.png", "png2gif $in -o a.gif"}) {
    shell.expect(0, "linear.gif: its color profile is dropped", "in=linear.gif; " + command);
    CHECK(shell.run("in=srgb.gif; " + command).err == "");
  }
  // This command always prints its result, so only the warning can be missing.
  const std::string cells = " --frames 0 --cells 1x1 -o a.gif";
  shell.expect(0, "linear.gif: its color profile is dropped",
               "gifwright optimize linear.gif" + cells);
  CHECK(!contains(shell.run("gifwright optimize srgb.gif" + cells).err, "profile"));
  for (const std::string command : {"gifwright convert --width 2", "png2gif --preset slack-emoji"})
    CHECK(contains(shell.ok(command + " linear.gif -o -"), "ICCRGBG1012"));
  shell.expect(0, "not deleted", "gif2png linear.gif --delete --format rgba && test -f linear.gif");
}

TEST_CASE("join warns of GIFs whose profiles mean different colors") {
  const Shell shell;
  shell.put("linear.gif", gif_with_profile(linear_rgb_profile()));
  shell.put("srgb.gif", gif_with_profile(saved_profile(cmsCreate_sRGBProfile())));
  shell.ok("gifwright edit srgb.gif --strip -o plain.gif");
  const std::string join = "gifwright join -o out.gif ";
  for (const char* inputs : {"linear.gif srgb.gif", "linear.gif plain.gif", "plain.gif linear.gif"})
    shell.expect(0, "its color profile differs", join + inputs);
  for (const char* inputs :
       {"linear.gif linear.gif", "plain.gif srgb.gif", "linear.gif plain.gif --ignore-profile"})
    CHECK(!contains(shell.run(join + inputs).err, "profile"));
}

TEST_CASE("a GIF's broken profile is not passed on") {
  const Shell shell;
  shell.put("in.gif", gif_with_profile(ByteVector(300, 'x')));
  shell.expect(0, "the color profile is broken", "gif2png in.gif");
  CHECK(!contains(to_text(shell.get("in.png")), "iCCP"));
}

}  // namespace gifwright::test
