#include "formats/text/script.hpp"

#include <algorithm>
#include <utility>

#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Most builds of libass break lines only at spaces, so this is a space without width.
constexpr std::string_view kMayBreak = R"({\fscx0} {\fscx100})";
/// ASS cannot escape a backslash, but this invisible character parts it from what follows.
constexpr char32_t kWordJoiner = 0x2060;

/// What stands between these two runs from the right.
constexpr char32_t kStartFromRight = 0x202B;
constexpr char32_t kEndFromRight = 0x202C;

/// Chinese and Japanese have no spaces, and break between any two characters but for these.
constexpr std::u32string_view kNeverStartsLine =
    U"、。，．：；！？）］｝」』】〉》ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ";
constexpr std::u32string_view kNeverEndsLine = U"（［｛「『【〈《";

bool is_ideographic(char32_t c) {
  return (c >= 0x2E80 && c <= 0x9FFF) || (c >= 0xF900 && c <= 0xFAFF) ||
         (c >= 0xFF00 && c <= 0xFF60) || (c >= 0x20000 && c <= 0x3FFFF);
}

/// Accents, the marks of Thai and kana, joiners and variation selectors.
bool clings_to_previous(char32_t c) {
  return (c >= 0x300 && c <= 0x36F) || (c >= 0xE30 && c <= 0xE3A) || (c >= 0xE47 && c <= 0xE4E) ||
         c == 0x3099 || c == 0x309A || c == 0x200C || c == 0x200D || (c >= 0xFE00 && c <= 0xFE0F) ||
         kNeverStartsLine.find(c) != std::u32string_view::npos;
}

/// Whether the line's first letter, or a mark before that, is of a script that runs from the right.
bool runs_from_right(std::string_view line) {
  while (!line.empty()) {
    const auto [size, c] = first_character(as_bytes(line));
    line.remove_prefix(std::max<std::size_t>(size, 1));
    const auto in = [code = c](char32_t first, char32_t last) {
      return code >= first && code <= last;
    };
    if (in(0x660, 0x66C) || in(0x6F0, 0x6F9)) continue;  // Arabic digits have no direction.
    if (c == 0x200F || in(0x590, 0x8FF) || in(0xFB1D, 0xFDFF) || in(0xFE70, 0xFEFC) ||
        in(0x10800, 0x10FFF) || in(0x1E800, 0x1EFFF))
      return true;
    if (c == 0x200E || in('A', 'Z') || in('a', 'z') || in(0xC0, 0xD6) || in(0xD8, 0xF6) ||
        in(0xF8, 0x2B8) || in(0x370, 0x1FFF) || in(0x3040, 0xD7FF))
      return false;
  }
  return false;
}

/// `word_break` goes wherever a word may be broken.
std::string escaped_line(std::string_view line, std::size_t longest_word,
                         std::string_view word_break) {
  std::string escaped;
  std::size_t word_size = 0;
  for (char32_t previous = ' '; !line.empty();) {
    auto [size, c] = first_character(as_bytes(line));
    line.remove_prefix(std::max<std::size_t>(size, 1));
    if (c < ' ' || (c >= 0x7F && c < 0xA0)) c = ' ';
    const bool is_between_ideographs = word_break == kMayBreak && is_ideographic(previous) &&
                                       is_ideographic(c) &&
                                       kNeverEndsLine.find(previous) == std::u32string_view::npos;
    if (c == ' ') {
      word_size = 0;
    } else if (!clings_to_previous(c) && (is_between_ideographs || ++word_size > longest_word)) {
      escaped += word_break;
      word_size = 1;
    }
    if (c == '{' || c == '}') escaped += '\\';
    append_utf8(escaped, c);
    if (c == '\\') append_utf8(escaped, kWordJoiner);
    previous = c;
  }
  return escaped;
}

/// Unless libass finds the direction, it sets the parts around a command from the left. So a marked
/// line holds no command, and its long words are broken for certain.
std::string marked_line(std::string_view line, std::size_t longest_word) {
  std::string start;
  std::string end;
  append_utf8(start, kStartFromRight);
  append_utf8(end, kEndFromRight);
  return start + escaped_line(trimmed(line), longest_word, end + "\\N" + start) + end;
}

std::string escaped_for_ass(std::string_view text, std::size_t longest_word,
                            LineDirection direction) {
  std::string escaped;
  for (bool is_first = true; const std::string_view line : split(text, '\n')) {
    if (!std::exchange(is_first, false)) escaped += "\\N";
    escaped += direction == LineDirection::marked && runs_from_right(line)
                   ? marked_line(line, longest_word)
                   : escaped_line(line, longest_word, kMayBreak);
  }
  return escaped;
}

}  // namespace

std::string ass_script(std::string_view text, const TextLayout& layout, LineDirection direction) {
  using std::to_string;
  // An encoding of -1 has libass find each line's direction, and 1 is its default.
  const std::string encoding = direction == LineDirection::automatic ? "-1" : "1";
  const std::string margins = to_string(layout.side_margin) + "," + to_string(layout.side_margin) +
                              "," + to_string(layout.end_margin);
  return "[Script Info]\nScriptType: v4.00+\nKerning: yes\nScaledBorderAndShadow: yes\nPlayResX: " +
         to_string(layout.frame.width) + "\nPlayResY: " + to_string(layout.frame.height) +
         "\n[V4+ Styles]\n"
         "Format: Name,Fontname,PrimaryColour,OutlineColour,ScaleX,ScaleY,BorderStyle,Encoding,"
         "Fontsize,Outline,Bold,Alignment,MarginL,MarginR,MarginV\n"
         "Style: Text,,&H00FFFFFF,&H00000000,100,100,1," +
         encoding + "," + fixed(layout.line_height, 2) + "," + fixed(layout.outline, 2) +
         (layout.is_bold ? ",1," : ",0,") + (layout.side == TextSide::top ? "8," : "2,") + margins +
         "\n[Events]\nFormat: Start,End,Style,Text\nDialogue: 0:00:00.00,0:00:01.00,Text," +
         escaped_for_ass(text, layout.longest_word, direction) + "\n";
}

}  // namespace gifwright::tools
