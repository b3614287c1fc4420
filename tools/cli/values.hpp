// Option values as people type them. Each function throws a UsageError that says what is wanted.
#pragma once

#include <gifwright/image.hpp>
#include <gifwright/selection.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

std::vector<std::string_view> split(std::string_view text, char separator);

/// Also "2^27".
std::uint64_t parse_integer(std::string_view text, std::uint64_t lowest, std::uint64_t highest);

template <class Integer>
Integer parse_as(std::string_view text, Integer lowest = 0, Integer highest = Integer(-1)) {
  return static_cast<Integer>(parse_integer(text, lowest, highest));
}

/// "29.97", "29,97" or "30000/1001".
double parse_number(std::string_view text, double lowest, double highest);
/// "8M", "8MB" and "8mb" are 8,000,000, which fits a limit of either meaning. "8MiB" is 2^23.
std::uint64_t parse_byte_count(std::string_view text);
/// "#fff" or "FFFFFF".
Color parse_color(std::string_view text);
/// "WxH".
Rect parse_size(std::string_view text);
/// "WxH+X+Y", or "WxH" for the top left corner.
Rect parse_crop(std::string_view text);
/// "12.5", "0:12.5" or "1:02:03", which count seconds. Returns milliseconds.
double parse_time_ms(std::string_view text);
/// "MS" or "MS,MS,...".
std::vector<double> parse_delays(std::string_view text);

/// "0,3-9,9-3,last-0" or "5-", in the order given.
std::vector<FrameSpan> parse_frames(std::string_view text);

}  // namespace gifwright::tools
