// Text for messages, the same in every locale.
#pragma once

#include <gifwright/image.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gifwright {

std::vector<std::string_view> split(std::string_view text, char separator);
std::string lower_case(std::string_view text);
/// The one that `word` is likely a slip for.
std::optional<std::string_view> nearest_word(std::string_view word,
                                             std::span<const std::string_view> known);
/// In quotes, and cut short so that a message has room for more.
std::string in_quotes(std::string_view text);

/// Such as "a, b and c", where `last_joint` is " and ".
std::string in_words(std::span<const std::string> items, const char* last_joint);

std::string fixed(double value, int decimals);
/// The same without the zeros at its end.
std::string rounded(double value, int decimals);
std::string hex(unsigned value, std::size_t digits);
/// Such as "ff8800".
std::string hex(Color color);
/// Such as "812 bytes" or "1.40 MB".
std::string byte_count(std::uint64_t bytes);
/// Such as "1 frame" or "2 frames".
std::string count_of(std::uint64_t count, const std::string& noun);
std::string dimensions(std::uint64_t width, std::uint64_t height);
/// Such as "1.50 s".
std::string seconds(double time_ms);
/// " (byte 12, frame 3)", or as much of it as is known.
std::string place(std::optional<std::uint64_t> offset, std::optional<std::uint32_t> frame);

}  // namespace gifwright
