#include "formats/text/plain_text.hpp"

#include <algorithm>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacementCharacter = 0xFFFD;

/// Nothing unless it is UTF-16. Without a mark, the zeros of its first ASCII characters tell. One
/// alone may be a stray byte.
std::optional<bool> is_big_endian_utf16(std::string_view bytes) {
  if (bytes.starts_with("\xFE\xFF")) return true;
  if (bytes.starts_with("\xFF\xFE")) return false;
  if (bytes.size() < 4) return std::nullopt;
  if (bytes[0] == 0 && bytes[2] == 0 && bytes[1] != 0) return true;
  if (bytes[1] == 0 && bytes[3] == 0 && bytes[0] != 0) return false;
  return std::nullopt;
}

std::string from_utf32(std::string_view bytes, bool is_big_endian) {
  std::string text;
  for (Bytes rest = as_bytes(bytes); rest.size() >= 4; rest = rest.subspan(4)) {
    char32_t character = 0;
    for (std::size_t i = 0; i < 4; ++i)
      character = character << 8 | rest[is_big_endian ? i : 3 - i];
    append_utf8(text, character);
  }
  return text;
}

struct Utf8Census {
  std::size_t wide_characters = 0;
  std::size_t stray_bytes = 0;
  std::size_t first_stray = 0;
};

Utf8Census utf8_census(std::string_view bytes) {
  Utf8Census census;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t size = first_character(as_bytes(bytes.substr(at))).size;
    census.wide_characters += size > 1;
    if (size == 0 && census.stray_bytes++ == 0) census.first_stray = at;
    at += std::max<std::size_t>(size, 1);
  }
  return census;
}

/// Each byte that is no UTF-8 is read as Windows-1252, and unless it `is_utf8`, all are.
std::string from_narrow_text(std::string_view bytes, bool is_utf8) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t size = is_utf8 ? first_character(as_bytes(bytes)).size : 0;
    text += bytes.substr(0, size);
    if (size == 0) append_utf8(text, from_windows_1252(as_bytes(bytes)[0]));
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

std::string with_plain_line_ends(std::string_view utf8) {
  std::string text;
  for (std::string_view rest = utf8; !rest.empty();) {
    const auto [size, character] = first_character(as_bytes(rest));
    rest.remove_prefix(size);
    // Files that were joined have a mark in the middle, and DOS ended a file with Ctrl-Z.
    if (character == kByteOrderMark || character == 0x1A) continue;
    if (character == '\r' && (rest.starts_with('\n') || rest.starts_with("\r\n"))) continue;
    append_utf8(text, character == '\r' ? '\n' : character);
  }
  return text;
}

/// It quotes the first doubtful word as it was read, so that the user can judge the guess.
std::string describe_guess(std::string_view bytes, const Utf8Census& census, bool is_utf8) {
  const std::string before =
      with_plain_line_ends(from_narrow_text(bytes.substr(0, census.first_stray), is_utf8));
  const std::size_t start = bytes.find_last_of(" \r\n", census.first_stray) + 1;
  const std::string_view word = bytes.substr(start, bytes.find_first_of(" \r\n", start) - start);
  return (is_utf8 ? "it is UTF-8 but for " + count_of(census.stray_bytes, "byte") + ", read"
                  : "it is not UTF-8, and is read") +
         " as Windows-1252, which gives " + in_quotes(from_narrow_text(word, is_utf8)) +
         " in line " + std::to_string(std::ranges::count(before, '\n') + 1) +
         "; if that is wrong, save it as UTF-8";
}

}  // namespace

std::string read_small_file(const InputFile& input, std::size_t most_bytes,
                            const std::string& what) {
  std::string bytes;
  input.for_each_piece([&](Bytes piece) {
    bytes += as_text(piece);
    if (bytes.size() > most_bytes) {
      throw FileError(input.name(), what + " may have at most " + byte_count(most_bytes));
    }
  });
  return bytes;
}

void append_utf8(std::string& text, char32_t character) {
  const bool is_valid = character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
  if (!is_valid) character = kReplacementCharacter;
  unsigned following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  const unsigned lead = following == 0 ? 0 : 0xFF80U >> following;
  text += static_cast<char>(lead | character >> 6 * following);
  while (following-- > 0) text += static_cast<char>(0x80 | (character >> 6 * following & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool is_big_endian) {
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 2 > bytes.size()) return 0;
    const Bytes pair = as_bytes(bytes).subspan(at, 2);
    return is_big_endian ? pair[0] << 8 | pair[1] : pair[1] << 8 | pair[0];
  };
  std::string text;
  for (std::size_t at = 0; at + 2 <= bytes.size(); at += 2) {
    char32_t character = unit(at);
    if (character >> 10 == 0xD800 >> 10 && unit(at + 2) >> 10 == 0xDC00 >> 10) {
      at += 2;
      character = 0x10000 + ((character & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    append_utf8(text, character);
  }
  return text;
}

/// It is Latin-1, but for the 32 codes from 0x80.
char32_t from_windows_1252(std::uint8_t byte) {
  constexpr std::u16string_view kOwn = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kOwn.size() == 32);
  return byte - 0x80U < kOwn.size() ? kOwn[byte - 0x80U] : byte;
}

PlainText to_plain_text(std::string_view bytes) {
  if (bytes.starts_with({"\xFF\xFE\0\0", 4}) || bytes.starts_with({"\0\0\xFE\xFF", 4}))
    return {with_plain_line_ends(from_utf32(bytes, bytes[0] == 0)), {}};
  if (const std::optional is_big_endian = is_big_endian_utf16(bytes))
    return {with_plain_line_ends(from_utf16(bytes, *is_big_endian)), {}};
  const bool has_mark = bytes.starts_with("\xEF\xBB\xBF");
  if (has_mark) bytes.remove_prefix(3);
  // In a code page, only a few of the bytes above ASCII happen to make characters of UTF-8.
  const Utf8Census census = utf8_census(bytes);
  const bool is_utf8 =
      census.wide_characters >= census.stray_bytes || (has_mark && census.wide_characters > 0);
  return {with_plain_line_ends(from_narrow_text(bytes, is_utf8)),
          census.stray_bytes > 0 ? describe_guess(bytes, census, is_utf8) : ""};
}

bool is_space(char32_t c) {
  return c <= ' ' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
         c == 0x3000;
}

bool looks_empty(std::string_view text) {
  while (!text.empty()) {
    const auto [size, character] = first_character(as_bytes(text));
    if (size == 0 || !(is_space(character) || is_invisible(character))) return false;
    text.remove_prefix(size);
  }
  return true;
}

bool is_invisible(char32_t c) {
  return c == 0xAD || c == 0x34F || c == 0x61C || (c >= 0x200B && c <= 0x200F) ||
         (c >= 0x202A && c <= 0x202E) || (c >= 0x2060 && c <= 0x206F) ||
         (c >= 0xFE00 && c <= 0xFE0F) || c == kByteOrderMark;
}

std::string at_line(std::size_t index) { return "line " + std::to_string(index + 1) + ": "; }

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace gifwright::tools
