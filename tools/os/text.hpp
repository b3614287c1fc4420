// Any bytes as text that is safe to show.
#pragma once

#include <gifwright/io.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace gifwright::tools {

inline std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline Bytes as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Control codes and bytes that are no UTF-8 become \xNN, so that they cannot steer a terminal.
std::string printable(std::string_view bytes);
/// A JSON string with its quotes. Bytes that are no UTF-8 are taken as Latin-1.
std::string json_string(std::string_view bytes);

std::string lower_case(std::string_view text);
/// With a decimal point, whatever the locale.
std::string fixed(double value, int decimals);
/// Such as "812 bytes" or "1.4 MB".
std::string byte_count(std::uint64_t bytes);
/// Such as "1 frame" or "2 frames".
std::string count_of(std::uint64_t count, const std::string& noun);
std::string dimensions(std::uint64_t width, std::uint64_t height);
/// Padded with spaces on the left, or with a negative width on the right.
std::string padded(const std::string& text, int width);

}  // namespace gifwright::tools
