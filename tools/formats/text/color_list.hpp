// Lists of colors as people type them, and as they come from spreadsheets and source code.
#pragma once

#include <gifwright/image.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

inline constexpr const char* kPaletteFormats =
    "a palette is a picture, GIMP's .gpl, a JASC or RIFF .pal, Photoshop's .act, Paint.NET's .txt, "
    "Lospec's .csv or .json, or a list such as: 0f380f, #fa0, white";

struct ColorList {
  std::vector<Color> colors;          ///< In the file's order, with any that are there twice.
  std::vector<std::string> warnings;  ///< What was skipped or guessed.
};

/// Takes the next word off a line, or gives an empty one at its end.
std::string_view take_color_word(std::string_view& line);

/// Whether a word is a code such as fa0, or a name of CSS.
bool is_color_word(std::string_view word);
/// The same, or a slip for a code, such as ff0O00.
bool may_be_meant_as_color(std::string_view word);

/// Colors in hexadecimal or by their names in CSS, from to_plain_text(). Each word is a color or is
/// quoted in a warning, unless it is in a comment. Throws for a mistyped color.
ColorList parse_color_list(std::string_view text, const std::string& name);

}  // namespace gifwright::tools
