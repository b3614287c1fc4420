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

/// UTF-8 without byte order marks, and with \n for each line's end. The bytes are UTF-8, UTF-16, or
/// failing those, Windows-1252.
std::string to_plain_text(std::string_view bytes);
/// Whether that takes them for Windows-1252, although they look like another alphabet's code page.
bool is_in_unknown_code_page(std::string_view bytes);

/// Whether a character only steers the text around it, as direction marks and soft hyphens do.
bool is_invisible(char32_t character);

/// Without the blanks at its ends.
std::string_view trimmed(std::string_view text);

}  // namespace gifwright::tools
