// How messages name options.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gifwright {

enum class Spelling : std::uint8_t {
  flags,     ///< As on a command line: --max-size 8M
  keywords,  ///< As in a call of Python: max_size="8M"
};

/// Fills the options into the pattern of a message. There an option stands in braces, with or
/// without a value: "{min-width} needs {max-size 8M}". What a user has typed is never part of a
/// pattern.
std::string spelled(std::string_view pattern, Spelling spelling);

/// For an option of gifsicle, gifski, ImageMagick, ffmpeg or Pillow, the pattern of what does its
/// work here. `name` is in lower case, and has no dashes in front.
std::optional<std::string_view> our_option_for(std::string_view name);

}  // namespace gifwright
