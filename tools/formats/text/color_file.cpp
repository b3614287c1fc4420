#include "formats/text/color_file.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "color/color_set.hpp"
#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kActColorBytes = 768;
/// The longer form ends with the number of colors and the index of the transparent one.
constexpr std::size_t kLongActBytes = 772;

bool has_act_size(std::uint64_t size_bytes) {
  return size_bytes == kActColorBytes || size_bytes == kLongActBytes;
}

std::vector<Color> stored_colors(Bytes bytes, std::size_t count, std::size_t step) {
  std::vector<Color> colors;
  for (std::size_t at = 0; colors.size() < count; at += step)
    colors.push_back({bytes[at], bytes[at + 1], bytes[at + 2]});
  return colors;
}

ColorList parse_act(Bytes bytes, const std::string& name) {
  if (bytes.size() == kActColorBytes) return {stored_colors(bytes, kMaxColors, 3), {}};
  const auto field = [&](std::size_t at) { return std::size_t{bytes[at]} << 8 | bytes[at + 1]; };
  const std::size_t count = field(kActColorBytes) == 0 ? kMaxColors : field(kActColorBytes);
  if (count > kMaxColors)
    throw FileError(name, "it announces " + count_of(count, "color") + " but holds 256");
  ColorList list{stored_colors(bytes, count, 3), {}};
  if (const std::size_t index = field(kActColorBytes + 2); index < count) {
    list.warnings.push_back("its transparent color, at index " + std::to_string(index) +
                            ", is used like any other");
  }
  return list;
}

/// The chunk "data" has a version and a count of two bytes each, and then four bytes for each
/// color.
ColorList parse_riff_palette(std::string_view bytes, const std::string& name) {
  const auto field = [&](std::size_t at, std::size_t size) {
    std::uint64_t value = 0;
    while (size-- > 0) value = value << 8 | as_bytes(bytes)[at + size];
    return value;
  };
  for (bytes.remove_prefix(12); bytes.size() >= 12;) {
    if (bytes.starts_with("data")) {
      const auto count = static_cast<std::size_t>(field(10, 2));
      const Bytes entries = as_bytes(bytes.substr(12));
      if (entries.size() / 4 >= count) return {stored_colors(entries, count, 4), {}};
      throw FileError(name, "it announces " + count_of(count, "color") + " but holds " +
                                std::to_string(entries.size() / 4));
    }
    const std::uint64_t padded_size = (field(4, 4) + 1) / 2 * 2;
    bytes.remove_prefix(
        static_cast<std::size_t>(std::min<std::uint64_t>(8 + padded_size, bytes.size())));
  }
  throw FileError(name, "this RIFF palette has no chunk of colors");
}

std::optional<unsigned> whole_number(std::string_view word) {
  unsigned number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc{} && end == word.data() + word.size() ? std::optional(number)
                                                                  : std::nullopt;
}

/// "15 56 15", and perhaps an alpha or a name.
std::optional<Color> decimal_color(std::string_view line) {
  std::array<std::uint8_t, 3> channels{};
  for (std::uint8_t& channel : channels) {
    const std::optional number = whole_number(take_color_word(line));
    if (!number || *number > 255) return std::nullopt;
    channel = static_cast<std::uint8_t>(*number);
  }
  return Color{channels[0], channels[1], channels[2]};
}

/// GIMP's and JASC's, in lower case.
ColorList parse_decimal_palette(std::string_view text, bool is_jasc, const std::string& name) {
  constexpr std::array<std::string_view, 8> kOtherLines{
      "#", ";", "gimp palette", "jasc-pal", "name:", "columns:", "channels:", "description:"};
  std::vector<unsigned> jasc_header;  // Its version and its count.
  std::vector<Color> colors;
  const std::vector lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view line = trimmed(lines[i]);
    const auto starts_line = [&](std::string_view start) { return line.starts_with(start); };
    if (line.empty() || std::ranges::any_of(kOtherLines, starts_line)) continue;
    if (const std::optional field = whole_number(line);
        field && is_jasc && jasc_header.size() < 2) {
      jasc_header.push_back(*field);
    } else if (const std::optional color = decimal_color(line)) {
      colors.push_back(*color);
    } else {
      throw FileError(name, at_line(i) + in_quotes(line) + " is no color such as 15 56 255");
    }
  }
  if (jasc_header.size() == 2 && jasc_header[1] > colors.size()) {
    throw FileError(name, "it announces " + count_of(jasc_header[1], "color") + " but holds " +
                              std::to_string(colors.size()));
  }
  return {colors, {}};
}

/// Lospec's {"name": "...", "author": "...", "colors": ["0f380f", ...]}.
ColorList parse_json_palette(std::string_view text, const std::string& name) {
  std::vector<std::size_t> starts;
  constexpr std::string_view kKey = "\"colors\"";
  for (std::size_t at = 0; (at = text.find(kKey, at)) != std::string_view::npos; ++at) {
    const std::size_t value = text.find_first_not_of(" \t\n:", at + kKey.size());
    if (value != std::string_view::npos && text[value] == '[') starts.push_back(value);
  }
  const std::size_t end = starts.size() == 1 ? text.find(']', starts[0]) : std::string_view::npos;
  if (end == std::string_view::npos) {
    throw FileError(name, std::string("this JSON must have one whole array named \"colors\"; ") +
                              kPaletteFormats);
  }
  // The lines before the array stay as empty ones, so that messages count lines as the file does.
  const auto lines = static_cast<std::size_t>(std::ranges::count(text.substr(0, starts[0]), '\n'));
  return parse_color_list(std::string(lines, '\n').append(text.substr(starts[0], end - starts[0])),
                          name);
}

/// Takes a field off a line of CSV. A comma within quotes is part of it.
std::string_view take_csv_field(std::string_view& line) {
  std::size_t end = 0;
  for (bool is_quoted = false; end < line.size() && (is_quoted || line[end] != ','); ++end)
    is_quoted ^= line[end] == '"';
  const std::string_view field = trimmed(line.substr(0, end));
  line.remove_prefix(std::min(end + 1, line.size()));
  return field;
}

bool starts_with_long_code(std::string_view field) {
  const std::string word = lower_case(take_color_word(field));
  return word.starts_with('#') || word.starts_with("0x") ||
         ((word.size() == 6 || word.size() == 8) &&
          word.find_first_not_of("0123456789abcdef") == std::string::npos);
}

/// Lospec's one line "name,author,0f380f,...". Nothing if the first two fields are colors too.
std::optional<ColorList> parse_csv_palette(std::string_view text, const std::string& name) {
  std::string_view rest = trimmed(text);
  if (rest.find('\n') != std::string_view::npos) return std::nullopt;
  const std::string_view title = take_csv_field(rest);
  const std::string_view author = take_csv_field(rest);
  if (starts_with_long_code(title) || starts_with_long_code(author) ||
      !starts_with_long_code(rest) || (is_color_word(title) && is_color_word(author)))
    return std::nullopt;
  ColorList list = parse_color_list(rest, name);
  if (!lower_case(name).ends_with(".csv") || may_be_meant_as_color(title) ||
      may_be_meant_as_color(author)) {
    list.warnings.push_back(
        in_quotes(title) + " and " + in_quotes(author) +
        " are taken for the name and author of Lospec's CSV, and not for colors");
  }
  return list;
}

ColorList parse_text_palette(std::string_view text, const std::string& name) {
  const std::string lower = lower_case(text);
  const std::string_view start = trimmed(lower);
  if (start.starts_with("gimp palette") || start.starts_with("jasc-pal"))
    return parse_decimal_palette(lower, start.starts_with("jasc-pal"), name);
  if (start.starts_with('{') && start.find("\":") != std::string_view::npos)
    return parse_json_palette(text, name);
  if (std::optional list = parse_csv_palette(text, name)) return std::move(*list);
  return parse_color_list(text, name);
}

std::optional<ColorList> parse_any_palette(std::string_view bytes, const std::string& name) {
  if (is_named_color_table(name, bytes.size())) return parse_act(as_bytes(bytes), name);
  if (bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8).starts_with("PAL "))
    return parse_riff_palette(bytes, name);
  const std::string text = to_plain_text(bytes).text;
  const auto is_control = [](std::uint8_t byte) {
    return byte < '\t' || (byte > '\r' && byte < ' ');
  };
  if (std::ranges::none_of(as_bytes(text), is_control)) return parse_text_palette(text, name);
  if (!has_act_size(bytes.size()) || bytes.starts_with("BM")) return std::nullopt;
  ColorList list = parse_act(as_bytes(bytes), name);
  list.warnings.emplace_back(
      "it is taken for Photoshop's .act by its size alone, with channels from 0 to 255");
  return list;
}

}  // namespace

bool is_named_color_table(const std::string& name, std::uint64_t size_bytes) {
  return has_act_size(size_bytes) && lower_case(name).ends_with(".act");
}

std::optional<ColorList> parse_color_file(std::string_view bytes, const std::string& name) {
  std::optional list = parse_any_palette(bytes, name);
  if (list && (list->colors.empty() || list->colors.size() > kMaxColors)) {
    throw FileError(name, "a palette must have from 1 to 256 colors, and this has " +
                              std::to_string(list->colors.size()));
  }
  return list;
}

}  // namespace gifwright::tools
