#include "formats/text/script.hpp"

#include <algorithm>

#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Most builds of libass break lines only at spaces, so this is a space without width.
constexpr std::string_view kMayBreak = R"({\fscx0} {\fscx100})";
/// ASS cannot escape a backslash, but this invisible character parts it from what follows.
constexpr char32_t kWordJoiner = 0x2060;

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

std::string escaped_for_ass(std::string_view text, std::size_t longest_word) {
  std::string escaped;
  std::size_t word_size = 0;
  for (char32_t previous = ' '; !text.empty();) {
    auto [size, c] = first_character(as_bytes(text));
    text.remove_prefix(std::max<std::size_t>(size, 1));
    if (c != '\n' && (c < ' ' || (c >= 0x7F && c < 0xA0))) c = ' ';
    const bool is_between_ideographs = is_ideographic(previous) && is_ideographic(c) &&
                                       kNeverEndsLine.find(previous) == std::u32string_view::npos;
    if (c == ' ' || c == '\n') {
      word_size = 0;
    } else if (!clings_to_previous(c) && (is_between_ideographs || ++word_size > longest_word)) {
      escaped += kMayBreak;
      word_size = 1;
    }
    if (c == '{' || c == '}' || c == '\n') escaped += '\\';
    append_utf8(escaped, c == '\n' ? 'N' : c);
    if (c == '\\') append_utf8(escaped, kWordJoiner);
    previous = c;
  }
  return escaped;
}

}  // namespace

/// An encoding of -1 lets the text decide which way its lines run.
std::string ass_script(std::string_view text, const TextLayout& layout) {
  using std::to_string;
  const std::string margins = to_string(layout.side_margin) + "," + to_string(layout.side_margin) +
                              "," + to_string(layout.end_margin);
  return "[Script Info]\nScriptType: v4.00+\nKerning: yes\nScaledBorderAndShadow: yes\nPlayResX: " +
         to_string(layout.frame.width) + "\nPlayResY: " + to_string(layout.frame.height) +
         "\n[V4+ Styles]\n"
         "Format: Name,Fontname,PrimaryColour,OutlineColour,ScaleX,ScaleY,BorderStyle,Encoding,"
         "Fontsize,Outline,Bold,Alignment,MarginL,MarginR,MarginV\n"
         "Style: Text,,&H00FFFFFF,&H00000000,100,100,1,-1," +
         fixed(layout.line_height, 2) + "," + fixed(layout.outline, 2) +
         (layout.is_bold ? ",1," : ",0,") + (layout.side == TextSide::top ? "8," : "2,") + margins +
         "\n[Events]\nFormat: Start,End,Style,Text\nDialogue: 0:00:00.00,0:00:01.00,Text," +
         escaped_for_ass(text, layout.longest_word) + "\n";
}

}  // namespace gifwright::tools
