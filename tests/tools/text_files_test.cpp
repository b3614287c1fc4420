// Reading the files of subtitles and palettes.

#include "formats/text/color_file.hpp"
#include "formats/text/plain_text.hpp"
#include "formats/text/subtitles.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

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
  for (const tools::Subtitle& cue : subtitles_in(bytes).cues) {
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
        R"(open "C:\New\home" or \\host\Names)", R"(c:\home\Notes)", R"(C:\Program Files\Notepad)",
        R"(print("a\n"))", "10:30 - 11:00", "10:30 -> lunch", "10:30 → 11:00"}) {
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
        "2\377\n\37700:00:02,000 --> 00:00:03,500"}) {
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
    const std::string file = "0:1 --> 0:2\na\n\n2\n" + middle + "\n\n3\n0:5 --> 0:6\nb";
    INFO(file);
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

TEST_CASE("subtitles that show at one time become one, and bad ones are named by their line") {
  CHECK(cues_in("0:2 --> 0:4\nb\n0:1 --> 0:3\na\n0:5 --> 0:5\nc\n0:6 --> 0:7\n") ==
        "1000-2000 a|2000-3000 a\nb|3000-4000 b|");
  CHECK_THROWS_WITH(cues_in("1\n0:2 --> 0:1\na"), doctest::Contains("line 2"));
  CHECK(cues_in("0:1 --> 0:2\na\n0:1 --> 0:2\na") == "1000-2000 a|");
  CHECK_THROWS_WITH(cues_in("[Script Info]\n"), doctest::Contains("no subtitles"));
  CHECK_THROWS_WITH(cues_in("0:1 --> 0:2\n" + std::string(2001, 'a')),
                    doctest::Contains("more than"));
}

TEST_CASE("lists of colors open as people save them") {
  const auto colors_in = [](std::string_view bytes) { return palette_in(bytes).colors; };
  const std::vector<Color> wanted{{15, 56, 15}, {255, 0, 170}};
  for (const std::string& text : std::initializer_list<std::string>{
           "GIMP Palette\r\nName: Gr\xFCn\r\nColumns: 4\r\n#\r\n 15  56  15\tA 2\r\n255 0 170\r\n",
           "\uFEFFGIMP Palette\nChannels: RGBA\n15 56 15 255 a\n\n255 0 170 255\n",
           "JASC-PAL\r\n0100\r\n2\r\n15 56 15\r\n255 0 170",
           "0f380f\rFF00AA\r",
           "# mine\n#0F380F dark green\n#f0a // rose\n",
           "[\"#0f380f\", \"#ff00aaff\"]",
           "0x0f380f;0xff00aa;\n;;\n",
           ";paint.net Palette File\n800f380f\nFFff00aa\n",
           "0f380f, f0a",
           "0f380f green\nff00aa pink",
           "Dark green: #0f380f\nRose: #f0a",
           "{0x0f380f, 0xff00aa}",
           "0f380fff\nff00aaff",
           "ff0f380f ffff00aa",
           "#0f380f green, #ff00aa pink",
           "#0f380f green\n#ff00aa bed",
           "Sweetie 2,,0f380f,ff00aa\n",
           "\"Red, green\",Ann Lee,0f380f,ff00aa",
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
  CHECK(palette_in("#ff0000cc\n#ff880080").colors ==
        std::vector<Color>{{255, 0, 0}, {255, 136, 0}});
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

TEST_CASE("a binary palette has as many colors as it announces") {
  using namespace std::string_literals;
  const std::vector<Color> wanted{{255, 216, 255}, {15, 56, 15}};
  const std::string act = "\xFF\xD8\xFF\x0F\x38\x0F" + std::string(762, '\0');
  const std::string riff =
      "RIFF\x22\0\0\0PAL note\1\0\0\0x\0data\x0C\0\0\0\0\3\2\0\xFF\xD8\xFF\0\x0F\x38\x0F\0"s;
  CHECK(palette_in(act, "a.act").colors.size() == 256);
  CHECK(palette_in(act + "\0\2\xFF\xFF"s, "a.act").colors == wanted);
  CHECK(only_warns(palette_in(act + "\0\2\0\1"s, "a.act").warnings, "transparent"));
  CHECK(only_warns(palette_in(act).warnings, "by its size"));
  CHECK_THROWS_WITH(palette_in(riff.substr(0, riff.size() - 4)), doctest::Contains("announces 2"));
}

}  // namespace gifwright::test
