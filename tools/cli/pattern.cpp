#include "cli/pattern.hpp"

#include <charconv>

#include "base/values.hpp"
#include "os/errors.hpp"
#include "os/paths.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kMaxDigits = 20;

/// The size of the conversion that `text` starts with, or 0.
std::size_t conversion_size(std::string_view text) {
  const std::size_t end = text.find_first_not_of("0123456789", 1);
  return text.starts_with('%') && end != std::string_view::npos && text[end] == 'd' ? end + 1 : 0;
}

/// The byte that `text` starts with if it is written as in a URL, or else 0.
unsigned escaped_byte(std::string_view text) {
  unsigned byte = 0;
  if (text.size() < 3 || text[0] != '%') return 0;
  return std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr == &text[1] + 2 ? byte : 0;
}

/// The size of what `text` starts with if that comes from a URL and only looks like a conversion:
/// the "%20" of "funny%20dog", or a character in UTF-8 such as "%d0%b0". Otherwise 0.
std::size_t url_escape_size(std::string_view text) {
  const unsigned first = escaped_byte(text);
  std::size_t size = 3;
  if (first >= 0xC2) {
    while (escaped_byte(text.substr(size)) >> 6 == 2) size += 3;
    return size > 3 ? size : 0;
  }
  return first >= ' ' && text[2] != 'd' ? size : 0;
}

}  // namespace

std::optional<Pattern> Pattern::parse(std::string& path) {
  const std::size_t start = name_start(path);
  const std::string_view name = std::string_view(path).substr(start);
  bool has_conversion = false;
  for (std::size_t i = 0; i < name.size(); ++i) {
    has_conversion |= conversion_size(name.substr(i)) > 0;
  }
  if (!has_conversion) return std::nullopt;

  Pattern pattern{path.substr(0, start), 0, ""};
  std::string* text = &pattern.before;
  for (std::string_view rest = name; !rest.empty();) {
    if (const std::size_t escape = url_escape_size(rest)) {
      *text += rest.substr(0, escape);
      rest.remove_prefix(escape);
    } else if (const std::size_t size = conversion_size(rest)) {
      if (text == &pattern.after) throw UsageError("-o: a pattern takes one frame number, not two");
      if (size > 2) pattern.digits = parse_as<std::size_t>(rest.substr(1, size - 2), 0, kMaxDigits);
      text = &pattern.after;
      rest.remove_prefix(size);
    } else {
      *text += rest[0];
      rest.remove_prefix(rest.starts_with("%%") ? 2 : 1);
    }
  }
  if (text == &pattern.after) return pattern;
  path = pattern.before;
  return std::nullopt;
}

std::string Pattern::name(std::uint64_t frame) const {
  const std::string number = std::to_string(frame);
  return before + std::string(digits - std::min(digits, number.size()), '0') + number + after;
}

}  // namespace gifwright::tools
