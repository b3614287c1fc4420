// Values as people type them. Each function fails with `invalid_argument`, and says what is wanted.
#pragma once

#include <gifwright/image.hpp>
#include <gifwright/selection.hpp>

#include <string>
#include <string_view>

namespace gifwright {

/// Says that `text` is not what is `wanted`.
[[noreturn]] void refuse_value(std::string_view text, const std::string& wanted);

/// Also "2^27".
std::uint64_t parse_integer(std::string_view text, std::uint64_t lowest, std::uint64_t highest);

template <class Integer>
Integer parse_as(std::string_view text, Integer lowest = 0, Integer highest = Integer(-1)) {
  return static_cast<Integer>(parse_integer(text, lowest, highest));
}

/// "29.97", "29,97" or "30000/1001".
double parse_number(std::string_view text, double lowest, double highest);
double parse_above_zero(std::string_view text);
/// Its place among `choices`, which are written "a|b".
std::size_t parse_choice(std::string_view text, std::string_view choices);
/// "8M", "8MB" and "8mb" are 8,000,000, which fits a limit of either meaning. "8MiB" is 2^23.
std::uint64_t parse_byte_count(std::string_view text);
/// "#fff", "FFFFFF" or a name of CSS.
Color parse_color(std::string_view text);
/// "WxH".
Rect parse_size(std::string_view text);
/// "WxH+X+Y", or "WxH" for the top left corner.
Rect parse_rect(std::string_view text);
/// "3-9", "9-3", "last", or "5-" up to the last.
FrameSpan parse_frame_span(std::string_view text);

/// What a time counts in if it names no unit.
enum class TimeUnit : std::uint8_t { milliseconds, seconds };

/// "2s", "500ms", "0:12.5", "1:02:03" or a bare number.
double parse_time_ms(std::string_view text, TimeUnit unit);

}  // namespace gifwright
