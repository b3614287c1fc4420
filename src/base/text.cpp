#include "base/text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gifwright {
namespace {

/// Levenshtein's.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < b.size(); ++i) {
      const std::size_t replacing = diagonal + (letter == b[i] ? 0 : 1);
      diagonal = std::exchange(row[i + 1], std::min({replacing, row[i] + 1, row[i + 1] + 1}));
    }
  }
  return row.back();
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

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::optional<std::string_view> nearest_word(std::string_view word,
                                             std::span<const std::string_view> known) {
  constexpr std::size_t kLeastPart = 3;
  const std::string lower = lower_case(word);
  // A slip gets two letters wrong at most, or one of a short word. Failing that, it may be a part.
  const std::size_t most = word.size() < 5 ? 1 : 2;
  std::optional<std::string_view> nearest;
  std::size_t least = most + 2;
  for (const std::string_view candidate : known) {
    std::size_t distance = edit_distance(lower, candidate);
    if (distance > most) {
      if (lower.size() < kLeastPart || candidate.find(lower) == std::string_view::npos) continue;
      distance = most + 1;
    }
    if (distance >= least) continue;
    least = distance;
    nearest = candidate;
  }
  return nearest;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 32;
  if (text.size() <= kLongest) return "'" + std::string(text) + "'";
  std::size_t end = kLongest - 3;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // Not within a character of UTF-8.
  return "'" + std::string(text.substr(0, end)) + "...'";
}

std::string in_words(std::span<const std::string> items, const char* last_joint) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == items.size() ? last_joint : ", ") + items[i];
  }
  return text;
}

std::string fixed(double value, int decimals) {
  const auto places = static_cast<std::size_t>(decimals);
  const long long scaled = std::llround(value * std::pow(10.0, decimals));
  std::string digits = std::to_string(std::abs(scaled));
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  if (places > 0) digits.insert(digits.size() - places, ".");
  return scaled < 0 ? "-" + digits : digits;
}

std::string rounded(double value, int decimals) {
  std::string text = fixed(value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string hex(unsigned value, std::size_t digits) {
  std::string text(digits, '0');
  for (; digits > 0; value /= 16) text[--digits] = "0123456789abcdef"[value % 16];
  return text;
}

std::string hex(Color color) {
  return hex(color.red, 2) + hex(color.green, 2) + hex(color.blue, 2);
}

std::string byte_count(std::uint64_t bytes) {
  const auto value = static_cast<double>(bytes);
  if (bytes < 10'000) return count_of(bytes, "byte");
  return bytes < 1'000'000 ? fixed(value / 1e3, 1) + " kB" : fixed(value / 1e6, 2) + " MB";
}

std::string count_of(std::uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string dimensions(std::uint64_t width, std::uint64_t height) {
  return std::to_string(width) + "x" + std::to_string(height);
}

std::string seconds(double time_ms) { return fixed(time_ms / 1000, 2) + " s"; }

std::string place(std::optional<std::uint64_t> offset, std::optional<std::uint32_t> frame) {
  std::string text = offset ? "byte " + std::to_string(*offset) : "";
  if (frame) text += (offset ? ", frame " : "frame ") + std::to_string(*frame);
  return text.empty() ? text : " (" + text + ")";
}

}  // namespace gifwright
