#include "formats/text/color_list.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include "base/failure.hpp"
#include "base/values.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

/// Far more than 256 colors and their labels take. Looking up a name is slow.
constexpr std::size_t kMostListWords = 10'000;

enum class WordKind : std::uint8_t {
  code,   ///< Surely a color, such as 0f380f, #fa0 or fa0.
  name,   ///< A color or part of a label, such as green or 100.
  other,  ///< No color.
};

struct ListWord {
  std::string_view typed;
  std::string digits;  ///< In lower case, and without # or 0x.
  WordKind kind;
  std::size_t line;
  std::size_t field;  ///< Counts commas, semicolons and lines through the whole list.
};

bool is_hex_digit(char c) { return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f'); }
bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

ListWord classified(std::string_view typed, std::size_t line, std::size_t field) {
  constexpr std::size_t kLongestName = 20;
  std::string digits = lower_case(typed);
  const std::size_t prefix = digits.starts_with("0x") ? 2 : digits.starts_with('#') ? 1 : 0;
  digits.erase(0, prefix);
  const std::size_t size = digits.size();
  WordKind kind = WordKind::other;
  if (std::ranges::all_of(digits, is_hex_digit)) {
    const bool may_be_number = prefix == 0 && std::ranges::all_of(digits, is_decimal_digit);
    if (size == 3) kind = may_be_number ? WordKind::name : WordKind::code;
    if (size == 6 || size == 8) kind = WordKind::code;
  } else if (prefix == 0 && size <= kLongestName && guarded([&] { parse_color(digits); }).ok()) {
    kind = WordKind::name;
  }
  return {typed, std::move(digits), kind, line, field};
}

using ListLine = std::vector<ListWord>;

/// "100 120 140" is one color in decimal, and not three in hexadecimal.
void set_decimal_channels_apart(ListLine& line) {
  const auto is_channel = [](const ListWord& word) {
    return word.typed.size() <= 3 && std::ranges::all_of(word.typed, is_decimal_digit) &&
           std::stoi(word.digits) <= 255;
  };
  if (std::ranges::count_if(line, is_channel) < 3) return;
  const bool has_larger = std::ranges::any_of(line, [&](const ListWord& word) {
    return word.typed.size() == 3 && word.kind != WordKind::other && !is_channel(word);
  });
  for (ListWord& word : line) {
    if (is_channel(word) && !has_larger) word.kind = WordKind::other;
  }
}

/// The lines that have any words outside of comments.
std::vector<ListLine> list_lines(std::string_view text, const std::string& name) {
  std::vector<ListLine> lines;
  std::size_t field = 0;
  std::size_t words = 0;
  for (std::size_t next = 0; std::string_view rest : split(text, '\n')) {
    const std::size_t index = next++;
    if (trimmed(rest).starts_with(';')) continue;
    ListLine line;
    for (++field;;) {
      const std::string_view before = rest;
      const std::string_view word = take_color_word(rest);
      if (word.empty() || word == "#" || word.starts_with("//")) break;
      if (++words > kMostListWords)
        throw FileError(name, std::string("it has too many words; ") + kPaletteFormats);
      const std::string_view gap = before.substr(0, before.size() - rest.size());
      field += gap.find_first_of(",;") != std::string_view::npos;
      line.push_back(classified(word, index, field));
    }
    set_decimal_channels_apart(line);
    if (!line.empty()) lines.push_back(std::move(line));
  }
  return lines;
}

/// Three digits without a prefix may also be a word, such as "bed".
bool is_plain_code(const ListWord& word) {
  return word.kind == WordKind::code && word.typed.size() > 3;
}

/// In a table each line, or else each field, has one code. So the "red" of "ff0000 red" is a label,
/// and no second color. Three digits count as that code only where there is no other.
bool is_color_table(const std::vector<ListLine>& lines, std::size_t ListWord::*entry) {
  std::map<std::size_t, ListLine> entries;
  for (const ListLine& line : lines) {
    for (const ListWord& word : line) entries[word.*entry].push_back(word);
  }
  return entries.size() > 1 && std::ranges::all_of(entries, [](const auto& one) {
           const auto plain = std::ranges::count_if(one.second, is_plain_code);
           return (plain > 0
                       ? plain
                       : std::ranges::count(one.second, WordKind::code, &ListWord::kind)) == 1;
         });
}

/// Labels such as "red500" are common in a table, so there a word must look more like a code.
bool is_mistyped_color(const ListWord& word, bool is_table) {
  if (word.kind != WordKind::other) return false;
  const std::string& digits = word.digits;
  if (digits.size() < word.typed.size()) return true;
  const auto wrong = std::ssize(digits) - std::ranges::count_if(digits, is_hex_digit);
  return digits.size() > 4 &&
         (wrong == 0 || is_decimal_digit(digits[0]) ||
          (!is_table && wrong <= 2 && std::ranges::any_of(digits, is_decimal_digit)));
}

/// Sorts a line's words into colors and labels. The "green" of "dark green" belongs to the label.
void sort_words(const ListLine& line, bool is_table, const std::string& name, ListLine& colors,
                ListLine& labels) {
  std::vector<std::size_t> labeled_fields;
  for (const ListWord& word : line) {
    const bool opens_line = &word == line.data();
    if (is_mistyped_color(word, is_table) ||
        (word.kind == WordKind::other && opens_line && !is_table)) {
      throw FileError(
          name, at_line(word.line) + in_quotes(word.typed) + " is no color; " + kPaletteFormats);
    }
    if (word.kind == WordKind::other) labeled_fields.push_back(word.field);
  }
  for (const ListWord& word : line) {
    const bool is_label = is_table || (&word != line.data() &&
                                       std::ranges::binary_search(labeled_fields, word.field));
    const bool follows_code = is_table && std::ranges::any_of(line, [&](const ListWord& other) {
                                return other.field == word.field && is_plain_code(other);
                              });
    const bool is_code = is_plain_code(word) || (word.kind == WordKind::code && !follows_code);
    (is_code || !is_label ? colors : labels).push_back(word);
  }
}

std::string describe_labels(const ListLine& labels) {
  constexpr std::size_t kMostQuoted = 8;
  std::string text = at_line(labels[0].line) + "no color is taken from ";
  for (std::size_t i = 0; i < std::min(labels.size(), kMostQuoted); ++i)
    text += (i > 0 ? ", " : "") + in_quotes(labels[i].typed);
  if (labels.size() > kMostQuoted)
    text += " and " + count_of(labels.size() - kMostQuoted, "more word");
  return text + "; put // before a label, and give a color as in 0f380f";
}

/// Alpha comes last in CSS, which a # stands for, and first in Paint.NET. Without a #, the end at
/// which all colors have ff tells, since most are opaque.
bool has_alpha_first(const ListLine& long_codes) {
  const auto all_opaque_at = [&](std::size_t at) {
    return std::ranges::all_of(
        long_codes, [&](const ListWord& word) { return word.digits.substr(at, 2) == "ff"; });
  };
  return !long_codes[0].typed.starts_with('#') && (all_opaque_at(0) || !all_opaque_at(6));
}

}  // namespace

std::string_view take_color_word(std::string_view& line) {
  constexpr std::string_view kBetween = " \t,;\"'[]{}";
  line.remove_prefix(std::min(line.find_first_not_of(kBetween), line.size()));
  const std::string_view word = line.substr(0, line.find_first_of(kBetween));
  line.remove_prefix(word.size());
  return word;
}

bool is_color_word(std::string_view word) { return classified(word, 0, 0).kind != WordKind::other; }

bool may_be_meant_as_color(std::string_view word) {
  const bool is_one_word = word.find_first_of(" -") == std::string_view::npos;
  return is_color_word(word) ||
         (is_one_word && word.size() <= 8 && is_mistyped_color(classified(word, 0, 0), false));
}

ColorList parse_color_list(std::string_view text, const std::string& name) {
  const std::vector<ListLine> lines = list_lines(text, name);
  const bool is_table =
      is_color_table(lines, &ListWord::line) || is_color_table(lines, &ListWord::field);
  ListLine colors;
  ListLine labels;
  for (const ListLine& line : lines) sort_words(line, is_table, name, colors, labels);

  const auto is_long = [](const ListWord& word) {
    return word.kind == WordKind::code && word.digits.size() == 8;
  };
  ListLine long_codes;
  std::ranges::copy_if(colors, std::back_inserter(long_codes), is_long);
  const bool is_paint_net = lower_case(text).find("paint.net") != std::string::npos;
  const bool is_alpha_first = is_paint_net || (!long_codes.empty() && has_alpha_first(long_codes));
  const auto without_alpha = [&](const ListWord& word) {
    return is_long(word) ? word.digits.substr(is_alpha_first ? 2 : 0, 6) : word.digits;
  };

  ColorList list;
  for (const ListWord& word : colors) list.colors.push_back(parse_color(without_alpha(word)));
  if (!labels.empty()) list.warnings.push_back(describe_labels(labels));
  if (!long_codes.empty() && !is_paint_net) {
    list.warnings.push_back(
        at_line(long_codes[0].line) + "colors of eight digits are ambiguous, and are read as " +
        (is_alpha_first ? "AARRGGBB" : "RRGGBBAA") + ", so " + in_quotes(long_codes[0].typed) +
        " is " + without_alpha(long_codes[0]) + "; write six digits to be sure");
  }
  return list;
}

}  // namespace gifwright::tools
