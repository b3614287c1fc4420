// Small files that people write by hand, in whatever way their editor saves them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "os/input.hpp"

namespace gifwright::tools {

/// All of a file. If it has more than `most_bytes`, this throws, and calls it `what`.
std::string read_small_file(const InputFile& input, std::size_t most_bytes,
                            const std::string& what);

void append_utf8(std::string& text, char32_t character);
std::string from_utf16(std::string_view bytes, bool is_big_endian);

char32_t from_windows_1252(std::uint8_t byte);

struct PlainText {
  std::string text;   ///< UTF-8 without byte order marks, and with \n for each line's end.
  std::string guess;  ///< A warning if the bytes are not all Unicode, and else empty.
};

/// The bytes are UTF-8, UTF-16 or UTF-32. Failing those they are taken for Windows-1252: all of
/// them, or only the stray ones of a text that is mostly UTF-8.
PlainText to_plain_text(std::string_view bytes);

/// A space of any width, or a control code.
bool is_space(char32_t character);
/// Whether nothing of a text can be seen.
bool looks_empty(std::string_view text);
/// Whether a character only steers the text around it, as direction marks and soft hyphens do.
bool is_invisible(char32_t character);

/// The start of a message about a line, which is counted from 0.
std::string at_line(std::size_t index);

/// Without the blanks at its ends.
std::string_view trimmed(std::string_view text);

}  // namespace gifwright::tools
