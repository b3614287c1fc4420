// Captions, subtitles and palette files.

#include "formats/palette.hpp"
#include "formats/text/color_file.hpp"
#include "formats/text/libass.hpp"
#include "formats/text/plain_text.hpp"
#include "formats/text/subtitles.hpp"
#include "support/pngs.hpp"
#include "support/shell.hpp"

namespace gifwright::test {
namespace {

const std::string kSerifFont = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf";

tools::Subtitles subtitles_in(std::string_view bytes) {
  return tools::parse_subtitles(tools::to_plain_text(bytes).text, "in");
}

tools::ColorList palette_in(std::string_view bytes, const std::string& name = "in") {
  return tools::parse_color_file(bytes, name).value_or(tools::ColorList{});
}

/// Whether there is just one warning, which has these words.
bool only_warns(const std::vector<std::string>& warnings, const std::string& words) {
  return warnings.size() == 1 && warnings[0].find(words) != std::string::npos;
}

std::string cues_in(std::string_view bytes) {
  std::string text;
  for (const tools::Cue& cue : subtitles_in(bytes).cues) {
    text += fixed(cue.start_ms, 0) + "-" + fixed(cue.end_ms, 0) + " " + cue.text + "|";
  }
  return text;
}

std::string as_utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool is_high : {is_big_endian, !is_big_endian})
      bytes += static_cast<char>(is_high ? unit >> 8 : unit);
  }
  return bytes;
}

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

TEST_CASE("subtitles open as people save them") {
  const std::string wanted = "500-1500 É só “isso”?|2000-3000 42|";
  const std::u16string wide =
      u"1\r\n00:00:00,500 --> 00:00:01,500\r\nÉ só “isso”?\r\n\r\n2\r\n00:00:02,000 --> "
      u"00:00:03,000\r\n42";
  for (const bool is_big_endian : {false, true}) {
    CHECK(cues_in(as_utf16(wide, is_big_endian)) == wanted);
    CHECK(cues_in(as_utf16(u"\uFEFF" + wide, is_big_endian)) == wanted);
    CHECK(cues_in(as_utf16(u"0:1 --> 0:2\n😀", is_big_endian)) == "1000-2000 😀|");
  }
  CHECK(cues_in("1\r0:00:00.5-->0:00:01.5\r\xC9 s\xF3 \x93isso\x94?\r2\r0:0:2,0 --> 0:0:3,0 "
                "X1:4\r42\r\x1A") == wanted);
  CHECK(cues_in("\uFEFF\n1\n\n00:00:00,500 --> 00:00:01,500 \n\n{\\an8}<i>É só</i> <FONT "
                "color=red>“isso”?</FONT>\n\n"
                "\uFEFF1\n00:00:02,000 --> 00:00:03,000\n42\n\n") == wanted);
  CHECK(cues_in("WEBVTT\n\nSTYLE\n::cue {}\n\nfirst\n00:00.500 --> 00:01.500 line:0\n \n<v "
                "Ana>&#201; s&#xF3;<00:01.000><c.x> “isso”?</c>\n\n"
                "NOTE no text\n\n00:02.000 --> 00:03.000\n42\n") == wanted);
  CHECK(cues_in("0:1 --> 0:2\n<sighs> 1 < 2 &amp; R&D; {a} --> b") ==
        "1000-2000 <sighs> 1 < 2 & R&D; {a} --> b|");
}

TEST_CASE("markup in a cue is obeyed or dropped, and what only resembles it is text") {
  for (const auto& [typed, wanted] : std::initializer_list<std::pair<std::string, std::string>>{
           {R"({\pos(190,230)}{\fad(2,2)\c&H00FFFF&}a{\r}{=3}{y:i}{/i})", "a"},
           {R"({\p1}m 0 0 l 9 9{\p0}a\nb)", "a b"},
           {R"(a\Nb\hc \N\N d)", "a\nb\u00A0c\nd"},
           {"a<br>b<BR/>c<br />d</br>e", "a\nb\nc\nd\ne"},
           {"<em>a</em> <strong>b</ strong> <font\ncolor=red>c < i >d<!-- x -->", "a b c d"},
           {"<p class=x>a</p><p><a href='/'>b</a></p>", "a\nb"},
           {"<ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</ruby>", "漢(かん)字(じ)"},
           {"&Eacute;&yuml;&hellip;&mdash;&euro;&lstrok;&omega;&sung;&#146;&#X41;", "Éÿ…—€łω♪’A"},
           {"&lt;i&gt; &amp;lt;", "<i> &lt;"}}) {
    CHECK(cues_in("0:1 --> 0:2\n" + typed) == "1000-2000 " + wanted + "|");
  }
  for (const std::string text :
       {"a<b and c>d", "1 < b > 2", "use a <div> or List<T>", "{laughs} {x: 1}", "1984.",
        R"(open "C:\New\home" or \\host\Names)", R"(print("a\n"))", "10:30 - 11:00",
        "10:30 -> lunch", "10:30 → 11:00"}) {
    const std::string file = "0:1 --> 0:2\n" + text + "\n\n0:3 --> 0:4\nb";
    CHECK(cues_in(file) == "1000-2000 " + text + "|3000-4000 b|");
    CHECK(subtitles_in(file).warnings.empty());
  }
  CHECK(only_warns(subtitles_in("0:1 --> 0:2\n&nosuch;").warnings, "'&nosuch;'"));
}

TEST_CASE("a cue's number and times may have any punctuation") {
  const std::string first = "1\n00:00:00,000 --> 00:00:01,000\na\n\n";
  for (const char* opening :
       {"2\n00:00:02,000 —> 00:00:03,500", "2\n00:00:02,000 → 00:00:03,500",
        "2\n00:00:02,000 - -> 00:00:03,500", "2\n00:00:02,000 --&gt; 00:00:03,500",
        "2\n00:00:02,000 - 00:00:03,500", "2\n00: 00: 02,000 -> 00: 00: 03,500",
        "\u200F2\n\u200F00:00:02,000 -->\u200E 00:00:03,500\u200F",
        "2\u00A0\n00:00:02,000\u00A0-->\u00A000:00:03,500", "2.\n00:00:02:000 --> 00:00:03:500",
        "#2\n00.00.02.000 --> 00.00.03.500", "２\n00：00：02，000 --> 00：00：03，500",
        "٢\n٠٠:٠٠:٠٢،٠٠٠ --> ٠٠:٠٠:٠٣،٥٠٠", "2 00:00:02,000 --> 00:00:03,500",
        "cue-2\n00:02.000 --> 00:03.500", "2\n00:02 => 00:03,5",
        "2\xFF\n\xFF"
        "00:00:02,000 --> 00:00:03,500"}) {
    INFO(std::string(opening));
    CHECK(cues_in(first + opening + "\nb") == "0-1000 a|2000-3500 b|");
    CHECK(subtitles_in(first + opening + "\nb").warnings.empty());
  }
  CHECK(cues_in("-00:00:01,000 --> 00:00:60,000\na") == "0-60000 a|");
}

TEST_CASE("a bad cue is skipped with a warning, and the others are kept") {
  for (const auto& [middle, words] : std::initializer_list<std::pair<std::string, std::string>>{
           {"00:00:04,000 --> 00:00:03,000\nx", "does not end after"},
           {"0:3 --> 0:3\nx", "does not end after"},
           {"0:3 --> 0:x\nx", "is no start and end"},
           {"O0:00:03,000 --> 00:00:04,000\nx", "is no start and end"},
           {"00:00:03,000\nx", "is no start and end"},
           {"0:3 --> 0:4 Hello", "words after the times"}}) {
    INFO(middle);
    const std::string file = "0:1 --> 0:2\na\n\n2\n" + middle + "\n\n3\n0:5 --> 0:6\nb";
    CHECK(cues_in(file) == "1000-2000 a|5000-6000 b|");
    CHECK(only_warns(subtitles_in(file).warnings, "line 5: "));
    CHECK(only_warns(subtitles_in(file).warnings, words));
  }
  CHECK(only_warns(
      subtitles_in("WEBVTT\nKind: captions\n\nNOTE a\nb\n\nid\n0:1 --> 0:2\na\n\nlost").warnings,
      "line 11: 'lost'"));
  CHECK(only_warns(subtitles_in("00:00:01:12 --> 00:00:02:00\na").warnings, "not as frames"));
}

TEST_CASE("a guessed code page is named, and a stray byte spoils only itself") {
  const tools::PlainText polish = tools::to_plain_text("a\r\nb Za\xBF\xF3\xB3\xE6 c");
  CHECK(polish.guess ==
        "it is not UTF-8, and is read as Windows-1252, which gives 'Za¿ó³æ' in line 2; if that is "
        "wrong, save it as UTF-8");
  const tools::PlainText stray = tools::to_plain_text("Café it\x92s");
  CHECK(stray.text == "Café it’s");
  CHECK(stray.guess.starts_with("it is UTF-8 but for 1 byte"));
  CHECK(tools::to_plain_text("Café").guess.empty());
  CHECK(cues_in(std::string(1, '\0') + "1\n0:1 --> 0:2\né") == "1000-2000 é|");
  CHECK(tools::to_plain_text({"\xFF\xFE\0\0\0\xF6\1\0", 8}).text == "😀");
}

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

TEST_CASE("subtitles that show at one time become one, and bad ones are named by their line") {
  CHECK(cues_in("0:2 --> 0:4\nb\n0:1 --> 0:3\na\n0:5 --> 0:5\nc\n0:6 --> 0:7\n") ==
        "1000-2000 a|2000-3000 a\nb|3000-4000 b|");
  CHECK_THROWS_WITH(cues_in("1\n0:2 --> 0:1\na"), doctest::Contains("line 2"));
  CHECK(cues_in("0:1 --> 0:2\na\n0:1 --> 0:2\na") == "1000-2000 a|");
  CHECK_THROWS_WITH(cues_in("[Script Info]\n"), doctest::Contains("no subtitles"));
  CHECK_THROWS_WITH(cues_in("0:1 --> 0:2\n" + std::string(2001, 'a')),
                    doctest::Contains("more than"));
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

TEST_CASE("lists of colors open as people save them") {
  const auto colors_in = [](std::string_view bytes) { return palette_in(bytes).colors; };
  const std::vector<Color> wanted{{15, 56, 15}, {255, 0, 170}};
  for (const std::string& text : std::initializer_list<std::string>{
           "GIMP Palette\r\nName: Gr\xFCn\r\nColumns: 4\r\n#\r\n 15  56  15\tA 2\r\n255 0 170\r\n",
           "\uFEFFGIMP Palette\nChannels: RGBA\n15 56 15 255 a\n\n255 0 170 255\n",
           "JASC-PAL\r\n0100\r\n2\r\n15 56 15\r\n255 0 170", "0f380f\rFF00AA\r",
           "# mine\n#0F380F dark green\n#f0a // rose\n", "[\"#0f380f\", \"#ff00aaff\"]",
           "0x0f380f;0xff00aa;\n;;\n", ";paint.net Palette File\n800f380f\nFFff00aa\n",
           "0f380f, f0a", "0f380f green\nff00aa pink", "Dark green: #0f380f\nRose: #f0a",
           "{0x0f380f, 0xff00aa}", "0f380fff\nff00aaff", "#ff0f380f #ffff00aa",
           "Sweetie 2,,0f380f,ff00aa\n", "\"Red, green\",Ann Lee,0f380f,ff00aa",
           R"({"name": "colors", "author": "facade", "colors": ["0f380f", "ff00aa"]})",
           as_utf16(u"\uFEFF0f380f\r\nff00aa", false)}) {
    INFO(text);
    CHECK(colors_in(text) == wanted);
  }
  for (const char* text :
       {"\n100 120 140", "0f380f\n#ff00a", "\n0f380f ff00a", "GIMP Palette\n1 2 256",
        "0f380f\nwhte", "\n0f380f, ffffff, ff0O00", "{\"colors\":\n[\"0f380\"]}"}) {
    INFO(text);
    CHECK_THROWS_WITH(colors_in(text), doctest::Contains("line 2"));
  }
  CHECK_THROWS_WITH(colors_in("JASC-PAL\n0100\n2\n1 2 3"), doctest::Contains("announces 2"));
  CHECK_THROWS_WITH(colors_in(""), doctest::Contains("from 1 to 256"));
}

TEST_CASE("a list loses no color without a warning that quotes it") {
  for (const char* text : {"0f380f, fff, ff0000", "#0f380f White red", "0f380f\nwhite\nf00"}) {
    INFO(std::string(text));
    CHECK(palette_in(text).colors ==
          std::vector<Color>{{15, 56, 15}, {255, 255, 255}, {255, 0, 0}});
    CHECK(palette_in(text).warnings.empty());
  }
  CHECK(palette_in("000 111 222 333").colors.at(2) == Color{34, 34, 34});
  CHECK(only_warns(palette_in("0f380f, whte, red").warnings, "'whte'"));
  CHECK(only_warns(palette_in("0f380f white\nff0000 blue").warnings, "'white', 'blue'"));
  CHECK(only_warns(palette_in("ff0O00,white,0f380f", "in.csv").warnings, "'ff0O00'"));
  CHECK(palette_in("AAP-64,Ann,0f380f", "in.csv").warnings.empty());
  CHECK(only_warns(palette_in("#0f380fff").warnings, "RRGGBBAA, so '#0f380fff' is 0f380f"));
  CHECK(only_warns(palette_in("FF0F380F").warnings, "AARRGGBB, so 'FF0F380F' is 0f380f"));
  CHECK(palette_in(";paint.net Palette File\nFF0F380F").warnings.empty());
  CHECK_THROWS_WITH(palette_in("0f380f, ff0O00"), doctest::Contains("'ff0O00' is no color"));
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
  CHECK(palette_in(act, "a.act").colors.size() == 256);
  CHECK(palette_in(act + "\0\2\xFF\xFF"s, "a.act").colors == wanted);
  CHECK(only_warns(palette_in(act + "\0\2\0\1"s, "a.act").warnings, "transparent"));
  CHECK(only_warns(palette_in(act).warnings, "by its size"));
  CHECK_THROWS_WITH(palette_in(riff.substr(0, riff.size() - 4)), doctest::Contains("announces 2"));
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
