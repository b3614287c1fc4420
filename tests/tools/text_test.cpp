// Captions, subtitles and palette files, as the programs use them.

#include "formats/palette.hpp"
#include "formats/text/libass.hpp"
#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::string kSerifFont = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf";

/// A command that draws on so many frames of plain blue.
std::string on_blue(const Shell& shell, unsigned width, unsigned height, std::size_t frames = 1) {
  const Pixels pixels(frames * width * height, kBlue);
  shell.put("blue", {view_of(pixels, width).pixels, pixels.size() * sizeof(Pixel)});
  return "png2gif blue -o - --raw " + dimensions(width, height) + " ";
}

Rect white_part(const Shown& shown, std::size_t frame = 0) {
  Rect part;
  for (std::uint32_t i = 0; const Pixel pixel : shown.pictures.at(frame)) {
    if (pixel == kWhite) part = unite(part, {i % shown.info.width, i / shown.info.width, 1, 1});
    ++i;
  }
  return part;
}

/// The global table's first colors, and whether no image has a table of its own.
std::pair<std::vector<Color>, bool> tables_of(const Shell& shell, const std::string& name,
                                              std::size_t count) {
  const ByteVector gif = shell.get(name);
  std::vector<Color> colors;
  for (std::size_t at = 13; colors.size() < count; at += 3)
    colors.push_back({gif.at(at), gif.at(at + 1), gif.at(at + 2)});
  Reader reader;
  reader.feed(gif);
  reader.finish();
  bool is_shared = true;
  while (reader.next() == Step::ready) {
    if (const auto* image = std::get_if<Image>(&reader.block()))
      is_shared &= image->local_table.empty();
  }
  return {colors, is_shared};
}

}  // namespace

TEST_CASE("subtitles of which no cue falls in the clip get a warning") {
  const Shell shell;
  shell.put("in.srt", to_bytes("00:00:00,300 --> 00:00:00,500\nCaf\xE9\n"));
  const std::string draw = on_blue(shell, 640, 360, 8) + "--subtitles in.srt ";
  const std::string words = "in.srt: no cue falls in the clip";
  for (const char* part : {"--end 0.3", "--start 0.5 --caption a", "--frames 0,7"})
    shell.expect(0, words, draw + part);
  const Outcome shown = shell.run(draw + "--frames 4");
  CHECK(shown.err.find(words) == std::string::npos);
  CHECK(shown.err.find("Windows-1252") != std::string::npos);
  CHECK(shell.ok("png2gif blue --raw 640x360 --subtitles in.srt --end 0.1 --json -o out.gif")
            .find(words) != std::string::npos);
}

TEST_CASE("a warning about a palette's file is in the JSON too") {
  const Shell shell;
  shell.put("colors.txt", to_bytes("0000ff, whte, red"));
  shell.put("blue", ByteVector{0, 0, 255, 255});
  CHECK(contains(shell.ok("png2gif blue --raw 1x1 --palette colors.txt --json -o out.gif"),
                 "'whte'"));
}

TEST_CASE("a caption is drawn as typed, within the picture, whatever its length") {
  const Shell shell;
  const std::string draw = on_blue(shell, 200, 120) + "--caption ";
  const Rect plain = white_part(shell.gif_from(draw + "ab"));
  CHECK(plain.top > 80);
  CHECK(white_part(shell.gif_from(draw + "ab --caption-at top")).bottom() < 40);
  for (const char* text : {R"('a\Nb')", R"('a\hb')", "'a{x}b'", R"('a\{\b1}b')", R"('ab\')"}) {
    INFO(text);
    const Rect part = white_part(shell.gif_from(draw + text));
    CHECK(part.width > plain.width + 4);
    CHECK(part.height < 2 * plain.height);
  }
  CHECK(white_part(shell.gif_from(draw + "'a\nb'")).height > plain.height + 10);
  const Rect word = white_part(shell.gif_from(draw + std::string(150, 'W')));
  CHECK(intersect(word, {2, 2, 196, 116}) == word);
  CHECK(word.height > 40);
  shell.expect(0, "is cut off", on_blue(shell, 32, 32) + "--caption " + std::string(400, 'W'));
  CHECK(white_part(shell.gif_from(on_blue(shell, 32, 32) + "--caption ''")).empty());
}

TEST_CASE("a caption's lines run from the right if its script does") {
  const Shell shell;
  const std::string draw = on_blue(shell, 200, 120) + "--caption ";
  // U+202D has what follows run from the left, as it is stored.
  CHECK(shell.gif_from(draw + "'אב!'").pictures ==
        shell.gif_from(draw + "'\xE2\x80\xAD!בא\xE2\x80\xAC'").pictures);
}

TEST_CASE("a script for an old libass marks each line's direction, and looks the same") {
  using tools::LineDirection;
  const tools::TextLayout layout{{0, 0, 160, 200}, 4, 4, tools::TextSide::top, 20, 1, true, 99};
  tools::Libass libass(std::nullopt);
  const auto ink = [&](const char* text, LineDirection direction) {
    std::vector<unsigned> sums(layout.frame.area());
    const std::string script = tools::ass_script(text, layout, direction);
    for (const auto& part : libass.render(script, layout.frame).parts) {
      for (std::uint32_t y = 0; y < part.rect.height; ++y) {
        for (std::uint32_t x = 0; x < part.rect.width; ++x)
          sums.at((part.rect.top + y) * 160 + part.rect.left + x) +=
              part.values[y * part.stride + x];
      }
    }
    return sums;
  };
  CHECK(ink("אב!", LineDirection::marked) != ink("!אב", LineDirection::marked));
  for (const char* text : {"אב!", "1. אב cd גד?\nab, גד!", "- مرحبا بالعالم.",
                           "אבג דהו זחט יכל מנס עפצ קרש תאב גדה וזח!"}) {
    INFO(text);
    CHECK(ink(text, LineDirection::marked) == ink(text, LineDirection::automatic));
    CHECK(tools::ass_script(text, layout, LineDirection::marked).find("-1") == std::string::npos);
  }
}

TEST_CASE("a caption's pixels are the same in every frame, at any quality and with few colors") {
  const Shell shell;
  const Shown alone = shell.gif_from(on_blue(shell, 160, 90) + "--caption Steady");
  for (const std::string options : {"--quality 5", "--colors 4"}) {
    const Shown shown = shell.gif_from(
        "gifwright optimize $SOURCE/testdata/ball.gif --frames 0-5 --width 160 --height 90 "
        "--caption Steady -o - " +
        options);
    std::size_t wrong = 0;
    for (const Pixels& picture : shown.pictures) {
      for (std::size_t i = 0; const Pixel wanted : alone.pictures[0]) {
        const bool is_kept = options == "--colors 4" ? wanted == kWhite : wanted != kBlue;
        wrong += picture.at(i++) != wanted && is_kept;
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("subtitles show in the input's own time, clear of a caption") {
  const Shell shell;
  shell.put("in.srt", to_bytes("1\n00:00:00,300 --> 00:00:00,500\nHello\n"));
  const std::string draw = on_blue(shell, 200, 120, 8) + "--subtitles in.srt --start 0.1 ";
  const Shown shown = shell.gif_from(draw + "--speed 2");
  REQUIRE(shown.frames.size() == 3);
  CHECK(std::tuple(shown.frames[0].delay_ms, shown.frames[1].delay_ms, shown.frames[2].delay_ms) ==
        std::tuple(100U, 100U, 150U));
  CHECK((white_part(shown, 0).empty() && white_part(shown, 1).top > 80 &&
         white_part(shown, 2).empty()));
  CHECK(white_part(shell.gif_from(draw + "--caption Title"), 1).height > 80);
}

TEST_CASE("a font file is used, and a missing font or glyph is named") {
  const Shell shell;
  const std::string draw = on_blue(shell, 200, 120) + "--caption Abc";
  shell.put("fonts.conf", to_bytes("<fontconfig></fontconfig>"));
  const std::string without_fonts = "FONTCONFIG_FILE=$PWD/fonts.conf ";
  const Shown serif = shell.gif_from(draw + " --font " + kSerifFont);
  CHECK(serif.pictures != shell.gif_from(draw).pictures);
  CHECK(white_part(serif) ==
        white_part(shell.gif_from(without_fonts + draw + " --font " + kSerifFont)));
  shell.expect(1, "sans-serif: no such font", without_fonts + draw);
  shell.expect(0, "(U+10FFFD)", draw + "\U0010FFFD");
  shell.expect(1, "none.ttf", draw + " --font none.ttf");
  shell.expect(1, "blue: this is no TrueType", draw + " --font blue");
  shell.expect(2, "needs --caption", on_blue(shell, 8, 8) + "--caption-at top");
  shell.put("lib/libass.so.9", to_bytes("broken"));
  shell.expect(1, "libass: drawing text needs", "LD_LIBRARY_PATH=$PWD/lib " + draw);
  shell.ok("LD_LIBRARY_PATH=$PWD/lib " + on_blue(shell, 8, 8));
}

TEST_CASE("a font may be named by its family, and a name that no font has is an error") {
  const Shell shell;
  const std::string draw = on_blue(shell, 200, 120) + "--caption Abc --font ";
  const Shown from_file = shell.gif_from(draw + kSerifFont);
  CHECK(shell.gif_from(draw + "'DejaVu Serif'").pictures == from_file.pictures);
  CHECK(shell.gif_from(draw + "'dejavu serif'").pictures == from_file.pictures);
  CHECK(shell.gif_from(draw + "'DejaVu Serif Bold'").pictures != from_file.pictures);
  for (const char* name : {"'DejaVu Serf'", "'DejaVu Serif,1'"})
    shell.expect(1, "no font of this name is installed", draw + name);
  shell.expect(1, "No such file", draw + "fonts/Impact");
}

TEST_CASE("a top caption looks like a caption at the top, and keeps clear of the other text") {
  const Shell shell;
  const std::string draw = on_blue(shell, 200, 120);
  const Shown top = shell.gif_from(draw + "--caption Above --caption-at top");
  CHECK(shell.gif_from(draw + "--top-caption Above").pictures == top.pictures);
  Pixels both = shell.gif_from(draw + "--caption Below").pictures.at(0);
  std::copy_n(top.pictures.at(0).begin(), 200 * 60, both.begin());
  CHECK(shell.gif_from(draw + "--top-caption Above --caption Below").pictures.at(0) == both);

  const std::string lines = "--top-caption 'A\nB\nC\nD\nE\nF\nG' ";
  CHECK(white_part(shell.gif_from(draw + lines)).bottom() > 62);
  CHECK(white_part(shell.gif_from(draw + lines + "--caption ''")).bottom() <= 62);
  shell.expect(2, "takes the top", draw + "--top-caption a --caption b --caption-at top");
  shell.expect(2, "no side free", draw + "--top-caption a --caption b --subtitles c.srt");
}

TEST_CASE("a long word shrinks before it is broken") {
  const Shell shell;
  const Rect word =
      white_part(shell.gif_from(on_blue(shell, 96, 96) + "--caption CONGRATULATIONS"));
  CHECK(word.width > 70);
  CHECK(word.height < 10);
}

TEST_CASE("a missing emoji gets advice that can help") {
  const Shell shell;
  shell.put("fonts.conf", to_bytes("<fontconfig></fontconfig>"));
  const Outcome said = shell.run("FONTCONFIG_FILE=$PWD/fonts.conf " + on_blue(shell, 200, 120) +
                                 "--caption 'Hi \U0001F389' --font " + kSerifFont);
  CHECK(contains(said.err,
                 "(U+1F389); leave that out, or lay a picture of it on top with --overlay"));
  CHECK(!contains(said.err, "install"));
}

TEST_CASE("Photoshop's and RIFF's palettes are read, and any other file is told what would be") {
  using namespace std::string_literals;
  const std::vector<Color> wanted{{255, 216, 255}, {15, 56, 15}};
  // The first color is also the signature of a JPEG.
  const std::string act = "\xFF\xD8\xFF\x0F\x38\x0F" + std::string(762, '\0');
  const std::string riff =
      "RIFF\x22\0\0\0PAL note\1\0\0\0x\0data\x0C\0\0\0\0\3\2\0\xFF\xD8\xFF\0\x0F\x38\x0F\0"s;
  const Shell shell;
  const std::string draw = on_blue(shell, 8, 8) + "--palette ";
  for (const auto& [name, bytes] :
       {std::pair{"a.act", act}, {"b.ACT", act + "\0\2\xFF\xFF"s}, {"c.pal", riff}}) {
    shell.put(name, to_bytes(bytes));
    shell.ok(draw + name + " > out.gif");
    CHECK(tables_of(shell, "out.gif", 2).first == wanted);
  }
  for (const std::string& other : {"ASEF\0\1\0\0\0\0\0\0"s, "<svg></svg>"s, R"({"a": 1})"s}) {
    shell.put("other", to_bytes(other));
    shell.expect(1, "a JASC or RIFF .pal, Photoshop's .act", draw + "other");
  }
}

TEST_CASE("a palette file's indices hold in every frame, and so do those that PNGs share") {
  const Shell shell;
  std::vector<Color> colors;
  for (unsigned i = 0; i < 200; ++i) colors.push_back(to_color(i * 0x3B2F95));
  colors[5] = colors[4];
  std::string list;
  ByteVector plte;
  for (const Color color : colors) {
    list += tools::color_list({color}) + "\n";
    plte.insert(plte.end(), {color.red, color.green, color.blue});
  }
  shell.put("list", to_bytes(list));
  // So few colors from so far back would be smaller with a table of their own.
  for (unsigned frame = 0; frame < 3; ++frame) {
    ByteVector rows;
    for (Random random(frame); rows.size() < 64 * 65;) {
      const unsigned pick = rows.size() % 65 == 0 ? 0 : random.below(4);
      rows.push_back(static_cast<std::uint8_t>(pick == 0 ? 0 : 199 - 3 * frame - pick));
    }
    shell.put("in/" + std::to_string(frame) + ".png",
              Png(64, 64, 8, 3).chunk("PLTE", plte).chunk("tRNS", {0}).rows(rows).end());
  }
  for (const std::string options : {"", "--scale 2 --filter nearest", "--palette list",
                                    "--palette list --width 50 --quality 40"}) {
    INFO(options);
    shell.ok("png2gif in/ -o out.gif " + options);
    CHECK(tables_of(shell, "out.gif", colors.size()) == std::pair(colors, true));
    CHECK(std::ranges::count(show(shell.get("out.gif")).pictures.at(2), kTransparent) > 0);
  }
  shell.ok("png2gif in/ --palette in/0.png -o out.gif");
  CHECK(tables_of(shell, "out.gif", 3).first == std::vector{colors[196], colors[197], colors[198]});
}

}  // namespace gifwright::test
