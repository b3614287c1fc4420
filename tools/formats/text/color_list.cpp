#include "formats/text/color_list.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/values.hpp"
#include "color/color_set.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

enum class ColorListKind : std::uint8_t { gimp, jasc, paint_net, hexadecimal };

/// Takes the next word off a line. Lists come from spreadsheets and from source code too.
std::string_view take_word(std::string_view& line) {
  constexpr std::string_view kBetween = " \t,;\"'[]";
  line.remove_prefix(std::min(line.find_first_not_of(kBetween), line.size()));
  const std::string_view word = line.substr(0, line.find_first_of(kBetween));
  line.remove_prefix(word.size());
  return word;
}

std::optional<unsigned> whole_number(std::string_view word) {
  unsigned number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc{} && end == word.data() + word.size() ? std::optional(number)
                                                                  : std::nullopt;
}

/// "15 56 15", and perhaps an alpha or a name.
bool take_decimal_color(std::string_view line, std::vector<Color>& colors) {
  std::array<std::uint8_t, 3> channels{};
  for (std::uint8_t& channel : channels) {
    const std::optional number = whole_number(take_word(line));
    if (!number || *number > 255) return false;
    channel = static_cast<std::uint8_t>(*number);
  }
  colors.push_back({channels[0], channels[1], channels[2]});
  return true;
}

bool is_hexadecimal(std::string_view word) {
  return word.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

/// Three digits need their #, since "100 120 140" is something else. Of eight, the alpha is last
/// behind a #, as in CSS, and else first, as Paint.NET has it.
std::optional<Color> hexadecimal_color(std::string_view word, ColorListKind kind) {
  const bool is_css = word.starts_with('#');
  word.remove_prefix(is_css ? 1 : word.starts_with("0x") ? 2 : 0);
  if (!is_hexadecimal(word)) return std::nullopt;
  if (word.size() == 8 && (is_css || kind == ColorListKind::paint_net || word.starts_with("ff")))
    word = word.substr(is_css ? 0 : 2, 6);
  return word.size() == 6 || (word.size() == 3 && is_css) ? std::optional(parse_color(word))
                                                          : std::nullopt;
}

/// Any number of colors, each perhaps with a name. What looks like a mistyped color is no name.
bool take_hexadecimal_colors(std::string_view line, ColorListKind kind,
                             std::vector<Color>& colors) {
  const std::size_t before = colors.size();
  for (std::string_view word;
       !(word = take_word(line)).empty() && word != "#" && !word.starts_with("//");) {
    if (const std::optional color = hexadecimal_color(word, kind)) {
      colors.push_back(*color);
    } else if (colors.size() == before || word[0] == '#' ||
               (word.size() > 4 && (is_hexadecimal(word) || whole_number(word.substr(0, 1))))) {
      return false;
    }
  }
  return true;
}

bool holds_no_color(std::string_view line, ColorListKind kind) {
  constexpr std::array<std::string_view, 6> kGimpStarts{
      "#", "gimp palette", "name:", "columns:", "channels:", "description:"};
  if (kind == ColorListKind::gimp && std::ranges::any_of(kGimpStarts, [&](std::string_view start) {
        return line.starts_with(start);
      }))
    return true;
  return line.empty() || line.starts_with(';') || line.starts_with("jasc-pal");
}

}  // namespace

std::vector<Color> parse_color_list(std::string_view text, const std::string& name) {
  const std::string lower = lower_case(text);
  const ColorListKind kind = trimmed(lower).starts_with("gimp palette") ? ColorListKind::gimp
                             : trimmed(lower).starts_with("jasc-pal")   ? ColorListKind::jasc
                             : lower.find("paint.net") != std::string::npos
                                 ? ColorListKind::paint_net
                                 : ColorListKind::hexadecimal;
  const bool is_decimal = kind <= ColorListKind::jasc;
  std::vector<unsigned> jasc_header;  // Its version and its count.
  std::vector<Color> colors;
  for (std::size_t number = 0; std::string_view line : split(lower, '\n')) {
    ++number;
    line = trimmed(line);
    if (holds_no_color(line, kind)) continue;
    if (const std::optional field = whole_number(line);
        field && kind == ColorListKind::jasc && jasc_header.size() < 2) {
      jasc_header.push_back(*field);
    } else if (!(is_decimal ? take_decimal_color(line, colors)
                            : take_hexadecimal_colors(line, kind, colors))) {
      throw FileError(
          name,
          "line " + std::to_string(number) + ": " + in_quotes(line) + " is no color such as " +
              (is_decimal
                   ? "15 56 255"
                   : "0f38ff; a palette is a picture, a .gpl, a JASC .pal or a list of those"));
    }
  }
  if (colors.empty() || colors.size() > kMaxColors) {
    throw FileError(name, "a palette must have from 1 to 256 colors, and this has " +
                              std::to_string(colors.size()));
  }
  if (jasc_header.size() == 2 && jasc_header[1] > colors.size()) {
    throw FileError(name, "it announces " + count_of(jasc_header[1], "color") + " but holds " +
                              std::to_string(colors.size()));
  }
  return colors;
}

}  // namespace gifwright::tools
