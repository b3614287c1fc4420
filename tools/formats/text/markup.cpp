#include "formats/text/markup.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/text.hpp"
#include "formats/text/entities.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::array<std::string_view, 16> kUsualTags{"b",    "i",    "u",    "s",     "c",  "v",
                                                      "font", "lang", "rb",   "rt",    "rp", "br",
                                                      "em",   "ruby", "span", "strong"};
/// A talk on HTML may well mention one of these, so they count only in a cue that closes them.
constexpr std::array<std::string_view, 16> kRareTags{
    "a",   "p",   "q",    "tt",   "div",  "big",   "sub",    "sup",
    "del", "ins", "mark", "cite", "code", "small", "strike", "center"};

bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

/// What stands between the first character of `text` and `brackets[1]`. Nothing if another bracket
/// opens first, which also keeps the time linear.
std::optional<std::string_view> enclosed(std::string_view text, std::string_view brackets) {
  const std::size_t end = text.find_first_of(brackets, 1);
  if (end == std::string_view::npos || text[end] != brackets[1]) return std::nullopt;
  return text.substr(1, end - 1);
}

/// {\pos(1,2)} and {*\c&HFF&} of ASS, Aegisub's {=12}, MicroDVD's {y:i}, and SubRip's {i} and {/i}.
bool is_override(std::string_view inside) {
  const std::string lower = lower_case(trimmed(inside));
  const auto has = [&](std::size_t at, std::string_view any) {
    return at < lower.size() && any.find(lower[at]) != std::string_view::npos;
  };
  if (has(0, "\\") || (has(0, "*") && has(1, "\\"))) return true;
  if (has(0, "=")) return has(1, "0123456789");
  if (lower.starts_with("y:")) return has(2, "ibus");
  if (lower.starts_with("c:$")) return true;
  return lower.size() == (has(0, "/") ? 2U : 1U) && has(lower.size() - 1, "ibu");
}

/// Such as C:\New or \\host\home, with any quotes or brackets before it.
bool is_windows_path(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of("\"'(["), word.size()));
  return word.starts_with("\\\\") || word.starts_with(".\\") || word.starts_with("..\\") ||
         (word.size() > 2 && is_ascii_letter(word[0]) && word.substr(1).starts_with(":\\"));
}

class MarkupStripper {
 public:
  explicit MarkupStripper(std::string_view cue) : has_overrides_(cue.find("{\\") != cue.npos) {
    const std::string lower = lower_case(cue);
    for (const std::string_view name : kRareTags) {
      if (lower.find("</" + std::string(name) + ">") != std::string::npos) closed_.insert(name);
    }
    while (!cue.empty()) cue.remove_prefix(take(cue));
  }

  BareText bare;

 private:
  /// Each of these handles what `rest` starts with, and returns its size, or 0 if it is mere text.
  std::size_t take(std::string_view rest) {
    const std::size_t size = rest[0] == '<'    ? take_tag(rest)
                             : rest[0] == '{'  ? take_override(rest)
                             : rest[0] == '\\' ? take_escape(rest)
                             : rest[0] == '&'  ? take_entity(rest)
                                               : 0;
    if (size > 0) return size;
    const bool starts_word = bare.text.empty() || trimmed({&bare.text.back(), 1}).empty();
    // A path may have blanks, as in C:\Program Files\Notepad, so it lasts to the end of its line.
    if (starts_word) is_in_path_ |= is_windows_path(rest.substr(0, kLongestPathStart));
    if (rest[0] == '\n') is_in_path_ = false;
    put(rest.substr(0, 1));
    return 1;
  }

  std::size_t take_tag(std::string_view rest) {
    const std::optional inside = enclosed(rest, "<>");
    if (!inside) return 0;
    const std::string lower = lower_case(*inside);
    const std::size_t size = lower.size() + 2;
    const bool is_time = lower.find(':') != std::string::npos &&
                         lower.find_first_not_of("0123456789:.") == std::string::npos;
    if (is_time || (lower.starts_with("!--") && lower.ends_with("--"))) return size;

    std::string_view tag = trimmed(lower);
    const bool closes = tag.starts_with('/');
    if (!closes && lower.starts_with(' ') && tag != "i") return 0;
    tag = trimmed(tag.substr(closes ? 1 : 0));
    if (tag.ends_with('/')) tag = trimmed(tag.substr(0, tag.size() - 1));
    const std::string_view name = tag.substr(0, tag.find_first_of(" .\t\n"));
    const std::string_view more = tag.substr(name.size());
    const bool is_known = std::ranges::count(kUsualTags, name) > 0 || closed_.contains(name);
    const bool is_well_formed = more.empty() || more[0] == '.' || name == "v" || name == "lang" ||
                                name == "font" || more.find('=') != std::string_view::npos;
    if (!is_known || !is_well_formed) return 0;
    apply_tag(name, closes);
    return size;
  }

  void apply_tag(std::string_view name, bool closes) {
    if (name == "br" || name == "p" || name == "div") put("\n");
    // A reading cannot stand above its word, so it follows in parentheses, which replace <rp>'s.
    if (name == "rp" || name == "rt" || name == "ruby") {
      is_hidden_ = false;
      if (is_in_reading_) put(")");
      is_in_reading_ = name == "rt" && !closes;
      if (is_in_reading_) put("(");
      is_hidden_ = name == "rp" && !closes;
    }
  }

  std::size_t take_override(std::string_view rest) {
    const std::optional inside = enclosed(rest, "{}");
    if (!inside || !is_override(*inside)) return 0;
    // From {\p1} to {\p0} come the coordinates of a drawing.
    for (const std::string_view command : split(*inside, '\\')) {
      if (command.size() > 1 && command[0] == 'p' && command[1] >= '0' && command[1] <= '9')
        is_hidden_ = command[1] != '0';
    }
    return inside->size() + 2;
  }

  /// \n is a blank in ASS, but is also what programmers talk of, so it needs an override beside it.
  std::size_t take_escape(std::string_view rest) {
    const char letter = rest.size() > 1 && !is_in_path_ ? rest[1] : '\0';
    if (letter != 'N' && letter != 'h' && (letter != 'n' || !has_overrides_)) return 0;
    put(letter == 'N' ? "\n" : letter == 'h' ? "\xC2\xA0" : " ");
    return 2;
  }

  std::size_t take_entity(std::string_view rest) {
    constexpr std::size_t kLongestEntity = 16;
    const std::optional name = enclosed(rest.substr(0, kLongestEntity), "&;");
    if (!name) return 0;
    const std::optional character = entity_character(*name);
    if (!character) {
      if (name->size() > 2 && std::ranges::all_of(*name, is_ascii_letter))
        bare.unknown_entities.emplace_back(rest.substr(0, name->size() + 2));
      return 0;
    }
    std::string text;
    append_utf8(text, *character == '\r' ? '\n' : *character);
    put(text);
    return name->size() + 2;
  }

  void put(std::string_view text) {
    if (!is_hidden_) bare.text += text;
  }

  static constexpr std::size_t kLongestPathStart = 8;

  std::set<std::string_view> closed_;  // Those of kRareTags that count.
  bool has_overrides_;
  bool is_hidden_ = false;
  bool is_in_path_ = false;
  bool is_in_reading_ = false;
};

}  // namespace

BareText without_markup(std::string_view cue) {
  BareText bare = MarkupStripper(cue).bare;
  std::string lines;
  for (const std::string_view line : split(bare.text, '\n')) {
    if (!looks_empty(line)) lines.append(lines.empty() ? "" : "\n").append(trimmed(line));
  }
  bare.text = std::move(lines);
  return bare;
}

}  // namespace gifwright::tools
