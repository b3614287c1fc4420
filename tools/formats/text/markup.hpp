// The tags, overrides and escapes within the text of a subtitle.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

struct BareText {
  std::string text;                           ///< No line is empty, or has blanks at its ends.
  std::vector<std::string> unknown_entities;  ///< Such as "&foo;". They stay in the text.
};

/// What a viewer reads of a cue's lines. Whatever is not clearly markup is text, such as "<sighs>",
/// "{laughs}", "a<b and c>d" and "C:\New".
BareText without_markup(std::string_view cue);

}  // namespace gifwright::tools
