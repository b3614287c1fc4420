#include "os/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace gifwright::tools {
namespace {

/// The C0 and C1 controls, and those that turn the direction of text.
bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

Character first_character(Bytes bytes) {
  const unsigned lead = bytes[0];
  if (lead < 0x80) return {1, lead};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || size > bytes.size()) return {0, lead};
  char32_t value = lead & 0x7FU >> size;
  for (const unsigned byte : bytes.subspan(1, size - 1)) {
    if (byte >> 6 != 2) return {0, lead};
    value = value << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLowest{0, 0, 0x80, 0x800, 0x10000};
  const bool valid =
      value >= kLowest[size] && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
  return valid ? Character{size, value} : Character{0, lead};
}

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const Character character = first_character(as_bytes(bytes));
    const bool plain = character.size > 0 && !is_control(character.value);
    if (plain) {
      text += bytes.substr(0, character.size);
    } else {
      text += "\\x" + hex(as_bytes(bytes)[0], 2);
    }
    bytes.remove_prefix(plain ? character.size : 1);
  }
  return text;
}

std::string json_string(std::string_view bytes) {
  std::string text = "\"";
  while (!bytes.empty()) {
    const Character character = first_character(as_bytes(bytes));
    if (character.size == 0 || is_control(character.value)) {
      text += "\\u" + hex(character.value, 4);
    } else {
      if (character.value == '"' || character.value == '\\') text += '\\';
      text += bytes.substr(0, character.size);
    }
    bytes.remove_prefix(std::max<std::size_t>(character.size, 1));
  }
  return text + '"';
}

std::string padded(const std::string& text, int width) {
  const auto size = static_cast<std::size_t>(std::abs(width));
  const std::string spaces(size - std::min(size, text.size()), ' ');
  return width < 0 ? text + spaces : spaces + text;
}

}  // namespace gifwright::tools
