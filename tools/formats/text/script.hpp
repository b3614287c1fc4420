// Text as an ASS script, which is what libass takes.
#pragma once

#include <gifwright/image.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace gifwright::tools {

enum class TextSide : std::uint8_t { top, bottom };

/// Who decides that a line of Hebrew or Arabic runs from the right.
enum class LineDirection : std::uint8_t {
  automatic,  ///< libass does.
  marked,     ///< The script does, with Unicode's controls.
};

/// White and centered, with a black outline. All lengths are in pixels.
struct TextLayout {
  Rect frame;
  std::uint32_t side_margin;
  std::uint32_t end_margin;  ///< Between the line at `side` and the frame's edge.
  TextSide side;
  double line_height;
  double outline;
  bool is_bold;
  std::size_t longest_word;  ///< In characters. A longer one may be broken.
};

/// Whatever `text` holds is drawn, and nothing in it is a command.
std::string ass_script(std::string_view text, const TextLayout& layout, LineDirection direction);

}  // namespace gifwright::tools
