// Subtitles, lists of colors, a font's name, and any text on its way to libass.

#include "os/text.hpp"
#include "formats/text/color_file.hpp"
#include "formats/text/font.hpp"
#include "formats/text/plain_text.hpp"
#include "formats/text/script.hpp"
#include "formats/text/subtitles.hpp"
#include "fuzz/fuzz.hpp"

namespace gifwright::test {
namespace {

void check_cues(const std::string& text) try {
  for (double last_ms = 0; const tools::Subtitle& cue : tools::parse_subtitles(text, "in").cues) {
    insist(last_ms <= cue.start_ms && cue.start_ms < cue.end_ms, "cues follow one another");
    insist(!cue.text.empty() && cue.text.size() <= tools::kMostTextBytes,
           "a cue's text is bounded");
    last_ms = cue.end_ms;
  }
} catch (const tools::FileError&) {
  // Refusing is right too.
}

void check_colors(Bytes input) try {
  const std::optional list = tools::parse_color_file(tools::as_text(input), "in");
  insist(!list || list->colors.size() - 1 < kMaxColors, "a palette fits a GIF");
} catch (const tools::FileError&) {
}

void check_script(const std::string& text, tools::LineDirection direction) {
  const tools::TextLayout layout{{0, 0, 9, 9}, 1, 1, tools::TextSide::top, 9, 1, true, 5};
  const std::string script = tools::ass_script(text, layout, direction);
  const std::string_view line =
      std::string_view(script).substr(tools::ass_script("", layout, direction).size() - 1);
  insist(line.find_first_of({"\n\r\0", 3}) == line.size() - 1, "the text stays on its line");
  for (std::size_t at = 0; (at = line.find('{', at)) != std::string_view::npos; ++at) {
    insist(line.substr(0, at).ends_with('\\') || line.substr(at).starts_with("{\\fscx"),
           "the text opens no command");
  }
}

}  // namespace

void fuzz(Bytes input) {
  static_cast<void>(tools::font_name(input));
  const std::string text = tools::to_plain_text(tools::as_text(input)).text;
  for (Bytes rest = tools::as_bytes(text); !rest.empty();) {
    const std::size_t size = tools::first_character(rest).size;
    insist(size > 0, "plain text is UTF-8");
    rest = rest.subspan(size);
  }
  check_cues(text);
  check_colors(input);
  check_script(text, tools::LineDirection::automatic);
  check_script(text, tools::LineDirection::marked);
}

}  // namespace gifwright::test
