#include "base/values.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>

#include "base/color_names.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

template <class Number>
std::optional<Number> whole_text_as(std::string_view text, int base = 10) {
  Number value{};
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value, base);
  return error == std::errc{} && end == last ? std::optional(value) : std::nullopt;
}

/// Not a number if it cannot be read. strtod() is not shown the point, which it reads by locale.
double decimal(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  std::string_view power = mark < text.size() ? text.substr(mark + 1) : "0";
  if (power.starts_with('+')) power.remove_prefix(1);
  std::string digits(text.substr(0, mark));
  std::size_t decimals = 0;
  if (const std::size_t point = digits.find_first_of(".,"); point != std::string::npos) {
    decimals = digits.size() - point - 1;
    require(digits[point] == '.' || decimals != 3 || digits.starts_with("0,"),
            "the comma in " + in_quotes(text) +
                " may mark decimals or thousands; write a point, or leave it out");
    digits.erase(point, 1);
  }
  const std::optional exponent = whole_text_as<std::int16_t>(power);
  if (!exponent || digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
    return NAN;
  }
  digits += "e" + std::to_string(*exponent - static_cast<std::int64_t>(decimals));
  return std::strtod(digits.c_str(), nullptr);
}

/// "12.5" or "30000/1001".
double quotient(std::string_view text) {
  const std::vector parts = split(text, '/');
  return parts.size() == 2 ? decimal(parts[0]) / decimal(parts[1]) : decimal(text);
}

/// "0:12.5" or "1:02:03".
double clock_seconds(const std::vector<std::string_view>& fields) {
  double total = fields.size() <= 3 ? 0 : NAN;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    // Subtitles write 0:12,500, so after a colon a comma can only mark decimals.
    std::string field(fields[i]);
    std::ranges::replace(field, ',', '.');
    const char* allowed = i + 1 == fields.size() ? "0123456789." : "0123456789";
    const double value =
        field.find_first_not_of(allowed) == std::string::npos ? decimal(field) : NAN;
    total = i == 0 || value < 60 ? 60 * total + value : NAN;
  }
  return total;
}

std::string or_perhaps(std::string_view text, std::span<const std::string_view> known) {
  const std::optional nearest = nearest_word(text, known);
  return nearest ? "; did you mean " + std::string(*nearest) + "?" : "";
}

}  // namespace

void refuse_value(std::string_view text, const std::string& wanted) {
  fail({ErrorCode::invalid_argument, in_quotes(text) + " is not " + wanted});
}

std::uint64_t parse_integer(std::string_view text, std::uint64_t lowest, std::uint64_t highest) {
  const bool is_power = text.starts_with("2^");
  std::optional value = whole_text_as<std::uint64_t>(text.substr(is_power ? 2 : 0));
  if (value && is_power) value = *value < 64 ? std::optional(1ULL << *value) : std::nullopt;
  if (!value || *value < lowest || *value > highest) {
    refuse_value(
        text, "a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return *value;
}

double parse_number(std::string_view text, double lowest, double highest) {
  const double value = quotient(text);
  if (!(value >= lowest && value <= highest)) {
    refuse_value(text, "a number from " + rounded(lowest, 6) + " to " + rounded(highest, 6));
  }
  return value;
}

double parse_above_zero(std::string_view text) {
  const double value = quotient(text);
  if (!(value > 0 && std::isfinite(value))) refuse_value(text, "a number above 0");
  return value;
}

std::size_t parse_choice(std::string_view text, std::string_view choices) {
  constexpr std::size_t kLongestList = 40;
  const std::vector names = split(choices, '|');
  const auto found = std::ranges::find(names, lower_case(text));
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  const std::string guess = or_perhaps(text, names);
  const bool lists = guess.empty() || choices.size() <= kLongestList;
  refuse_value(text, (lists ? "one of " + std::string(choices) : "known") + guess);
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
    refuse_value(text, "a size such as 500k, 8M or 8MiB");
  }
  return static_cast<std::uint64_t>(std::llround(bytes));
}

Color parse_color(std::string_view text) {
  std::string digits = lower_case(text.substr(text.starts_with('#') ? 1 : 0));
  std::vector<std::string_view> names;
  for (const std::string_view entry : split(kColorNames, ' ')) {
    names.push_back(entry.substr(0, entry.find('#')));
    if (names.back() == digits) digits = entry.substr(names.back().size() + 1);
  }
  if (digits.size() == 3) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  const std::optional value = whole_text_as<std::uint32_t>(digits, 16);
  if (!value || digits.size() != 6) {
    refuse_value(text, "a color such as FF8800, #f80 or orange" + or_perhaps(text, names));
  }
  return {static_cast<std::uint8_t>(*value >> 16), static_cast<std::uint8_t>(*value >> 8),
          static_cast<std::uint8_t>(*value)};
}

Rect parse_size(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector sides = split(lower, 'x');
  if (sides.size() != 2) refuse_value(text, "a size such as 640x480");
  return {0, 0, parse_as<std::uint32_t>(sides[0], 1, INT32_MAX),
          parse_as<std::uint32_t>(sides[1], 1, INT32_MAX)};
}

Rect parse_rect(std::string_view text) {
  const std::vector parts = split(text, '+');
  if ((parts.size() != 1 && parts.size() != 3) || text.find_first_of("xX") > parts[0].size()) {
    refuse_value(text, "a rectangle such as 640x480+10+20");
  }
  Rect rect = parse_size(parts[0]);
  if (parts.size() == 3) {
    rect.left = parse_as<std::uint32_t>(parts[1], 0, INT32_MAX);
    rect.top = parse_as<std::uint32_t>(parts[2], 0, INT32_MAX);
  }
  return rect;
}

FrameSpan parse_frame_span(std::string_view text) {
  const auto frame = [text](std::string_view word) {
    if (lower_case(word) == "last") return FrameSpan::kLast;
    if (!word.starts_with("2^") && !whole_text_as<std::uint64_t>(word)) {
      refuse_value(text, "a list of frames such as 0,3-9,last-10");
    }
    return parse_as<std::uint32_t>(word, 0, FrameSpan::kLast - 1);
  };
  const std::size_t dash = text.find('-');
  const std::string_view end = dash == std::string_view::npos ? text : text.substr(dash + 1);
  return {frame(text.substr(0, dash)), end.empty() ? FrameSpan::kLast : frame(end)};
}

double parse_time_ms(std::string_view text, TimeUnit unit) {
  std::string number = lower_case(text);
  if (number.ends_with('s')) {
    unit = number.ends_with("ms") ? TimeUnit::milliseconds : TimeUnit::seconds;
    number.resize(number.size() - (unit == TimeUnit::milliseconds ? 2 : 1));
    if (number.ends_with(' ')) number.pop_back();
  }
  const std::vector fields = split(number, ':');
  double time_ms = fields.size() > 1 ? clock_seconds(fields) : quotient(number);
  // In whole microseconds, so that 1.1 s falls exactly on a frame that starts at 1,100 ms.
  if (fields.size() > 1 || unit == TimeUnit::seconds) time_ms = std::round(time_ms * 1e6) / 1000;
  constexpr double kLongestMs = 1e12;
  if (!(time_ms <= kLongestMs)) refuse_value(text, "a time such as 2s, 500ms, 0:12.5 or 1:02:03");
  return time_ms;
}

}  // namespace gifwright
