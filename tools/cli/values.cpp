#include "cli/values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

[[noreturn]] void refuse(std::string_view text, const std::string& wanted) {
  throw UsageError("'" + std::string(text) + "' is not " + wanted);
}

template <class Number, class... Format>
std::optional<Number> whole_text_as(std::string_view text, Format... format) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, format...);
  return error == std::errc{} && end == text.end() ? std::optional(value) : std::nullopt;
}

/// Not a number if it cannot be read.
double decimal(std::string_view text) {
  std::string copy(text);
  if (const std::size_t comma = copy.find(','); comma != std::string::npos) {
    if (copy.size() - comma == 4 && !copy.starts_with("0,")) {
      throw UsageError("the comma in '" + copy +
                       "' may mark decimals or thousands; write a point, or leave it out");
    }
    copy[comma] = '.';
  }
  return whole_text_as<double>(copy).value_or(NAN);
}

std::string shortest(double value) {
  std::string text = fixed(value, 6);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::uint64_t parse_integer(std::string_view text, std::uint64_t lowest, std::uint64_t highest) {
  const bool is_power = text.starts_with("2^");
  std::optional value = whole_text_as<std::uint64_t>(text.substr(is_power ? 2 : 0));
  if (value && is_power) value = *value < 64 ? std::optional(1ULL << *value) : std::nullopt;
  if (!value || *value < lowest || *value > highest) {
    refuse(text,
           "a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return *value;
}

double parse_number(std::string_view text, double lowest, double highest) {
  const std::vector parts = split(text, '/');
  const double value = parts.size() == 2 ? decimal(parts[0]) / decimal(parts[1]) : decimal(text);
  if (!(value >= lowest && value <= highest)) {
    refuse(text, "a number from " + shortest(lowest) + " to " + shortest(highest));
  }
  return value;
}

std::uint64_t parse_byte_count(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789.,"), text.size());
  std::string unit = lower_case(text.substr(digits));
  std::erase(unit, ' ');
  if (unit.ends_with('b')) unit.pop_back();
  const bool binary = unit.size() == 2 && unit.back() == 'i';
  if (binary) unit.pop_back();
  const std::size_t power = unit.empty() ? 0 : std::string_view(" kmg").find(unit[0]);
  const double bytes = decimal(text.substr(0, digits)) *
                       std::pow(binary ? 1024.0 : 1000.0, static_cast<double>(power));
  if (unit.size() > 1 || !(bytes >= 1 && bytes < 1e18)) {
    refuse(text, "a size such as 500k, 8M or 8MiB");
  }
  return static_cast<std::uint64_t>(std::llround(bytes));
}

Color parse_color(std::string_view text) {
  std::string digits(text.substr(text.starts_with('#') ? 1 : 0));
  if (digits.size() == 3) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  const std::optional value = whole_text_as<std::uint32_t>(digits, 16);
  if (!value || digits.size() != 6) refuse(text, "a color such as FF8800 or #f80");
  return {static_cast<std::uint8_t>(*value >> 16), static_cast<std::uint8_t>(*value >> 8),
          static_cast<std::uint8_t>(*value)};
}

Rect parse_size(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector sides = split(lower, 'x');
  if (sides.size() != 2) refuse(text, "a size such as 640x480");
  return {0, 0, parse_as<std::uint32_t>(sides[0], 1, INT32_MAX),
          parse_as<std::uint32_t>(sides[1], 1, INT32_MAX)};
}

Rect parse_crop(std::string_view text) {
  const std::vector parts = split(text, '+');
  if (parts.size() != 1 && parts.size() != 3) refuse(text, "a rectangle such as 640x480+10+20");
  Rect rect = parse_size(parts[0]);
  if (parts.size() == 3) {
    rect.left = parse_as<std::uint32_t>(parts[1], 0, INT32_MAX);
    rect.top = parse_as<std::uint32_t>(parts[2], 0, INT32_MAX);
  }
  return rect;
}

double parse_time_ms(std::string_view text) {
  const std::vector fields = split(text, ':');
  double seconds = fields.size() <= 3 ? 0 : NAN;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    // Subtitles write 0:12,500, so after a colon a comma can only mark decimals.
    std::string field(fields[i]);
    if (i > 0) std::ranges::replace(field, ',', '.');
    const char* allowed = i + 1 == fields.size() ? "0123456789.," : "0123456789";
    const double value =
        field.find_first_not_of(allowed) == std::string::npos ? decimal(field) : NAN;
    seconds = i == 0 || value < 60 ? 60 * seconds + value : NAN;
  }
  constexpr double kLongestSeconds = 1e9;
  if (!(seconds <= kLongestSeconds)) refuse(text, "a time such as 12.5, 0:12.5 or 1:02:03");
  // In whole microseconds, so that 1.1 s falls exactly on a frame that starts at 1,100 ms.
  return std::round(seconds * 1e6) / 1000;
}

std::vector<double> parse_delays(std::string_view text) {
  constexpr double kDayMs = 86'400'000;
  std::vector<double> delays;
  for (const std::string_view part : split(text, ',')) {
    delays.push_back(parse_number(part, 1, kDayMs));
  }
  return delays;
}

std::vector<FrameSpan> parse_frames(std::string_view text) {
  const auto frame = [text](std::string_view word) {
    if (lower_case(word) == "last") return FrameSpan::kLast;
    if (!word.starts_with("2^") && !whole_text_as<std::uint64_t>(word)) {
      refuse(text, "a list of frames such as 0,3-9,last-10");
    }
    return parse_as<std::uint32_t>(word, 0, FrameSpan::kLast - 1);
  };
  std::vector<FrameSpan> spans;
  for (const std::string_view part : split(text, ',')) {
    const std::size_t dash = part.find('-');
    const std::string_view end = dash == std::string_view::npos ? part : part.substr(dash + 1);
    spans.push_back({frame(part.substr(0, dash)), end.empty() ? FrameSpan::kLast : frame(end)});
  }
  return spans;
}

}  // namespace gifwright::tools
