// Any bytes as text that is safe to show.
#pragma once

#include <gifwright/io.hpp>

#include <cstdint>
#include <string>
#include <string_view>

#include "base/text.hpp"

namespace gifwright::tools {

inline std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline Bytes as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

struct Character {
  std::size_t size;  ///< 0 if the bytes are no UTF-8, and then the value is the first of them.
  char32_t value;
};

/// Of at least one byte.
Character first_character(Bytes bytes);

/// Control codes and bytes that are no UTF-8 become \xNN, so that they cannot steer a terminal.
std::string printable(std::string_view bytes);
/// A JSON string with its quotes. Bytes that are no UTF-8 are taken as Latin-1.
std::string json_string(std::string_view bytes);

/// Padded with spaces on the left, or with a negative width on the right.
std::string padded(const std::string& text, int width);

}  // namespace gifwright::tools
