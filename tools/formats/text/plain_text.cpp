#include "formats/text/plain_text.hpp"

#include <algorithm>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacementCharacter = 0xFFFD;

bool is_utf8(std::string_view bytes) {
  for (std::size_t size = 0; !bytes.empty(); bytes.remove_prefix(size)) {
    size = first_character(as_bytes(bytes)).size;
    if (size == 0) return false;
  }
  return true;
}

/// Nothing unless it is UTF-16. Without a mark, the zero of a first ASCII character tells.
std::optional<bool> is_big_endian_utf16(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return true;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return false;
  return std::nullopt;
}

/// It is Latin-1, but for the 32 codes from 0x80.
std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u16string_view kOwn = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kOwn.size() == 32);
  std::string text;
  for (const unsigned byte : as_bytes(bytes)) {
    append_utf8(text, byte - 0x80 < kOwn.size() ? kOwn[byte - 0x80] : byte);
  }
  return text;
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

std::string to_plain_text(std::string_view bytes) {
  const std::optional is_big_endian = is_big_endian_utf16(bytes);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  const std::string utf8 = is_big_endian    ? from_utf16(bytes, *is_big_endian)
                           : is_utf8(bytes) ? std::string(bytes)
                                            : from_windows_1252(bytes);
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

bool is_in_unknown_code_page(std::string_view bytes) {
  // No western language has so many accented letters in a row.
  constexpr std::ptrdiff_t kRun = 5;
  const auto is_high = [](char byte, int) { return static_cast<std::uint8_t>(byte) >= 0xA1; };
  return !is_big_endian_utf16(bytes) && !is_utf8(bytes) &&
         std::search_n(bytes.begin(), bytes.end(), kRun, 0, is_high) != bytes.end();
}

bool is_invisible(char32_t c) {
  return c == 0xAD || c == 0x34F || c == 0x61C || (c >= 0x200B && c <= 0x200F) ||
         (c >= 0x202A && c <= 0x202E) || (c >= 0x2060 && c <= 0x206F) ||
         (c >= 0xFE00 && c <= 0xFE0F) || c == kByteOrderMark;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace gifwright::tools
