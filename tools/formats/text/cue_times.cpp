#include "formats/text/cue_times.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";
/// Stands for every character that has no counterpart in ASCII.
constexpr char kForeign = '?';

bool starts_with_digit(std::string_view text) {
  return !text.empty() && text[0] >= '0' && text[0] <= '9';
}

char ascii_counterpart(char32_t c) {
  if (is_space(c)) return ' ';
  if (c < 0x80) return static_cast<char>(c);
  if (c >= 0xFF01 && c <= 0xFF5E) return static_cast<char>(c - 0xFF01 + '!');  // Full width.
  if ((c >= 0x660 && c <= 0x669) || (c >= 0x6F0 && c <= 0x6F9))  // Arabic and Persian digits.
    return static_cast<char>('0' + c % 16);
  if (c == 0x60C || c == 0x66B || c == 0x3001) return ',';
  if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212 || c == 0x30FC) return '-';
  const bool is_arrow = (c >= 0x2190 && c <= 0x21FF) || (c >= 0x2794 && c <= 0x27FF);
  return is_arrow || c == 0xBB || c == 0x203A ? '>' : kForeign;
}

std::string in_ascii(std::string_view line) {
  std::string ascii;
  while (!line.empty()) {
    const auto [size, c] = first_character(as_bytes(line));
    const bool is_entity = line.starts_with("&gt;");
    line.remove_prefix(is_entity ? 4 : std::max<std::size_t>(size, 1));
    if (!is_invisible(c)) ascii += is_entity ? '>' : ascii_counterpart(c);
  }
  return std::string(trimmed(ascii));
}

/// Takes the run of these characters off the start of `text`.
std::string_view take_run(std::string_view& text, std::string_view any) {
  const std::string_view run = text.substr(0, text.find_first_not_of(any));
  text.remove_prefix(run.size());
  return run;
}

double value_of_digits(std::string_view digits) {
  double value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

struct ClockTime {
  double time_ms;
  bool is_complete;  ///< It has hours and a fraction, which no time in ordinary text has.
  bool may_count_frames;
};

/// Takes "1:02", "1:02.5" or "0:01:02,500" off the start of `text`. A fourth field is the fraction
/// whatever stands before it, and so is a third of three digits.
std::optional<ClockTime> take_clock_time(std::string_view& text) {
  constexpr std::size_t kLongestField = 9;
  constexpr double kLongestMs = 1e12;
  std::vector fields{take_run(text, kDecimalDigits)};
  std::string marks;
  while (fields.size() < 5 && text.find_first_of(":,.;") == 0) {
    std::string_view next = text.substr(1);
    take_run(next, " ");
    if (!starts_with_digit(next)) break;
    marks += text[0];
    fields.push_back(take_run(text = next, kDecimalDigits));
  }
  const std::size_t count = fields.size();
  if (fields[0].empty() || count < 2 || count > 4 || (count < 4 && marks[0] != ':'))
    return std::nullopt;
  if (std::ranges::max(fields, {}, &std::string_view::size).size() > kLongestField)
    return std::nullopt;
  const std::string_view last = fields.back();
  const bool has_fraction = count == 4 || (count == 3 && (marks[1] != ':' || last.size() == 3));
  double total_s = 0;
  for (std::size_t i = 0; i < count - (has_fraction ? 1 : 0); ++i) {
    // Programs that round write 60 seconds.
    if (i > 0 && value_of_digits(fields[i]) > 60) return std::nullopt;
    total_s = 60 * total_s + value_of_digits(fields[i]);
  }
  if (has_fraction) total_s += value_of_digits(last) / std::pow(10, last.size());
  if (total_s * 1000 > kLongestMs) return std::nullopt;
  return ClockTime{std::round(total_s * 1000), count == 4,
                   count == 4 && (marks[2] == ':' || marks[2] == ';') && last.size() == 2};
}

/// Settings, such as WebVTT's "line:0" and SubRip's "X1:40", all have a colon.
bool has_words(std::string_view settings) {
  return std::ranges::any_of(split(settings, ' '), [](std::string_view word) {
    return word.size() > 1 && word.find(':') == std::string_view::npos;
  });
}

std::optional<CueTimes> readable_times(std::string_view line, bool may_open_cue) {
  // Shifting subtitles can leave times before zero, and the number may have slipped into the line.
  const bool starts_early = take_run(line, "? -").ends_with('-');
  if (std::string_view rest = line; !take_run(rest, kDecimalDigits).empty() &&
                                    !take_run(rest, " ").empty() && starts_with_digit(rest))
    line = rest;
  const std::optional start = take_clock_time(line);
  const std::string_view arrow = take_run(line, "? -=~>");
  const std::optional end = take_clock_time(line);
  if (!start || !end || (!line.empty() && line[0] != ' ' && line[0] != kForeign))
    return std::nullopt;
  const bool points = arrow.find('>') != std::string_view::npos;
  if (!(start->is_complete && end->is_complete) && !(points && may_open_cue) &&
      arrow.find("-->") == std::string_view::npos)
    return std::nullopt;
  const bool ends_early = points && arrow.ends_with('-');
  return CueTimes{starts_early ? 0 : start->time_ms, ends_early ? 0 : end->time_ms, true,
                  start->may_count_frames || end->may_count_frames, has_words(line)};
}

/// Such a line would otherwise be drawn, and the next cue's text with it.
bool is_mistyped_times(std::string_view line, bool may_open_cue) {
  const std::size_t arrow = line.find("->");
  const auto colons = std::ranges::count(line, ':');
  const auto digits = std::ranges::count_if(line, [](char c) { return c >= '0' && c <= '9'; });
  if (colons >= 4 && digits >= 14 && (may_open_cue || arrow != std::string_view::npos) &&
      2 * digits >= std::ssize(line))
    return true;
  if (!may_open_cue || !starts_with_digit(line)) return false;
  if (line.find("-->") != std::string_view::npos) return line.find(':') < arrow;
  const std::optional start = take_clock_time(line);
  return start && start->is_complete;
}

}  // namespace

bool is_cue_number(std::string_view line) {
  const std::string ascii = in_ascii(line);
  std::string_view rest = ascii;
  take_run(rest, "#");
  return !take_run(rest, kDecimalDigits).empty() &&
         (rest.empty() || rest == "." || rest == ")" || rest == ":");
}

std::optional<CueTimes> parse_cue_times(std::string_view line, bool may_open_cue) {
  const std::string ascii = in_ascii(line);
  if (const std::optional times = readable_times(ascii, may_open_cue)) return times;
  return is_mistyped_times(ascii, may_open_cue) ? std::optional(CueTimes{}) : std::nullopt;
}

}  // namespace gifwright::tools
