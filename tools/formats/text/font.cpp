#include "formats/text/font.hpp"

#include <algorithm>

#include "formats/png/chunks.hpp"
#include "formats/text/plain_text.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// As much of that range as there is.
Bytes font_part(Bytes bytes, std::size_t offset, std::size_t size = SIZE_MAX) {
  bytes = bytes.subspan(std::min(offset, bytes.size()));
  return bytes.first(std::min(size, bytes.size()));
}

std::uint32_t font_number(Bytes bytes, std::size_t offset, std::size_t size) {
  return font_part(bytes, offset, size).size() == size ? big_endian(bytes, offset, size) : 0;
}

Bytes font_table(Bytes font, std::string_view tag) {
  constexpr std::size_t kHeaderSize = 12;
  constexpr std::size_t kRecordSize = 16;
  const Bytes directory =
      font_part(font, as_text(font).starts_with("ttcf") ? font_number(font, 12, 4) : 0);
  for (std::size_t i = 0; i < font_number(directory, 4, 2); ++i) {
    const Bytes record = font_part(directory, kHeaderSize + i * kRecordSize, kRecordSize);
    if (record.empty()) break;
    if (as_text(record).starts_with(tag))
      return font_part(font, font_number(record, 8, 4), font_number(record, 12, 4));
  }
  return {};
}

Bytes name_record(Bytes table, unsigned platform, unsigned name_id) {
  constexpr std::size_t kHeaderSize = 6;
  constexpr std::size_t kRecordSize = 12;
  const Bytes strings = font_part(table, font_number(table, 4, 2));
  for (std::size_t i = 0; i < font_number(table, 2, 2); ++i) {
    const Bytes record = font_part(table, kHeaderSize + i * kRecordSize, kRecordSize);
    if (record.empty()) break;
    if (font_number(record, 0, 2) != platform || font_number(record, 6, 2) != name_id) continue;
    return font_part(strings, font_number(record, 10, 2), font_number(record, 8, 2));
  }
  return {};
}

}  // namespace

/// libass goes by the PostScript name where the outlines are PostScript's, and else by the full
/// one.
std::optional<std::string> font_name(Bytes font) {
  enum : unsigned { macintosh = 1, windows = 3 };
  enum : unsigned { family = 1, full = 4, postscript = 6 };
  const Bytes names = font_table(font, "name");
  for (const unsigned name_id : {font_table(font, "CFF ").empty() ? full : postscript, family}) {
    const Bytes name = name_record(names, windows, name_id);
    if (!name.empty()) return from_utf16(as_text(name), true);
  }
  const Bytes name = name_record(names, macintosh, family);
  return name.empty() ? std::nullopt : std::optional(std::string(as_text(name)));
}

}  // namespace gifwright::tools
