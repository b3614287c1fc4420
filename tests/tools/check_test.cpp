// `gifwright check` as a gate.

#include "support/shell.hpp"

namespace gifwright::test {
namespace {

/// A GIF of one pixel that blinks, on a logical screen of any size.
void put_blinking(const Shell& shell, unsigned width, unsigned height, unsigned frames) {
  Clip clip{1, {}};
  for (unsigned i = 0; i < frames; ++i) clip.frames.push_back({i % 2 == 0 ? kRed : kBlue});
  ByteVector gif = clip.encoded();
  for (std::size_t at = 6; const unsigned side : {width, height}) {
    gif.at(at++) = static_cast<std::uint8_t>(side);
    gif.at(at++) = static_cast<std::uint8_t>(side >> 8);
  }
  shell.put("in.gif", gif);
}

}  // namespace

TEST_CASE("check names each limit of a preset that a file is over, and options override them") {
  const Shell shell;
  const std::string check = "gifwright check in.gif --preset slack-emoji";
  put_blinking(shell, 128, 128, 50);
  shell.ok(check);
  shell.expect(1, "over the 100 that are allowed", check + " --max-size 100");
  put_blinking(shell, 129, 130, 51);
  shell.expect(
      1,
      "its 129 pixels of width are over the 128 that Slack emoji allows; its 130 pixels of "
      "height are over the 128 that Slack emoji allows; its 51 frames are over the 50",
      check);
  shell.ok(check + " --max-width 129 --max-height 130 --frame-cap 51");
  shell.expect(1, "51 frames are over the 9 ", "gifwright check in.gif --frame-cap 9");
}

TEST_CASE("the command that check advises makes a file pass") {
  const Shell shell;
  const auto follow_advice = [&](const std::string& preset, const std::string& words) {
    const std::string check = "gifwright check in.gif --preset " + preset;
    shell.expect(1, words, check);
    const std::string said = shell.run(check).err;
    const std::size_t start = said.find('\'') + 1;
    shell.ok(said.substr(start, said.rfind('\'') - start) + " --in-place in.gif && " + check);
  };
  put_blinking(shell, 100, 100, 2);
  follow_advice("discord-sticker", "needs exactly 320x320");
  put_blinking(shell, 320, 320, 3);
  shell.ok("gifwright edit in.gif --delay 2s --in-place");
  follow_advice("discord-sticker", "6000 milliseconds are over the 5000");
  put_blinking(shell, 1280, 1080, 218);
  follow_advice("x", "301363200 pixels in all frames");
}

TEST_CASE("check --json has a line for every file, whatever is wrong with it") {
  const Shell shell;
  put_blinking(shell, 601, 4, 2);
  shell.ok("gifwright edit in.gif --crop 8x4 --delay 70 -o ok.gif; head -c -4 ok.gif > cut.gif");
  shell.put("text.gif", to_bytes("hello"));
  const Outcome all =
      shell.run("gifwright check -q --preset email --json ok.gif in.gif cut.gif text.gif");
  CHECK(all.code == 1);
  const std::vector lines = split(all.out, '\n');
  REQUIRE(lines.size() == 5);
  CHECK(lines[0] == R"({"file":"ok.gif","ok":true,"size_bytes":)" +
                        std::to_string(shell.get("ok.gif").size()) +
                        R"(,"width":8,"height":4,"frame_count":2,"duration_ms":140,)"
                        R"("problems":[],"oddities":[]})");
  for (std::size_t i = 1; const std::string code : {"too_wide", "damage", "not_gif"}) {
    const std::string line(lines[i++]);
    CHECK(contains(line, R"("ok":false)"));
    CHECK(contains(line, R"("problems":[{"code":")" + code));
  }
  CHECK(shell.run("gifwright check --json cut.gif").code == 3);
}

}  // namespace gifwright::test
