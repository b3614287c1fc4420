#include "base/spelling.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace gifwright {
namespace {

constexpr std::pair<std::string_view, std::string_view> kForeignOptions[]{
    {"loop|loopcount|no-loopcount|no-loop|l|repeat", "{plays}, where 0 is forever and 1 is once"},
    {"lossy|lossy-quality|motion-quality|crf|q:v", "{quality}, from 1 to 100"},
    {"o|optimize|layers|fast|extra",
     "{effort}, which is fast, default or max; frames are always optimized"},
    {"resize|resize-width|resize-height|geometry|size|s|w|h", "{width} and {height}, or {scale}"},
    {"resize-fit|resize-fit-width|resize-fit-height|thumbnail", "{max-width} and {max-height}"},
    {"resize-method|sample", "{filter}"},
    {"d", "{delay}, in milliseconds or as 0.05s"},
    {"duration|t", "{end} for where to stop, or {delay} for each frame's time"},
    {"ss", "{start}"},
    {"to", "{end}"},
    {"r|framerate|rate", "{fps}"},
    {"vf|filter-complex|lavfi", "{fps}, {width} and {crop}; the colors are chosen by themselves"},
    {"vframes|frames:v", "{frames} or {frame-cap}"},
    {"k|colours|max-colors", "{colors}"},
    {"use-colormap|remap", "{palette}"},
    {"fixed-color", "{keep-color}"},
    {"fast-forward", "{speed}"},
    {"trim", "{crop auto}, or for time {start} and {end}"},
    {"rotate-", "{rotate}"},
    {"flip-horizontal|flip-vertical|flop", "{flip}"},
    {"no-comments|no-extensions", "{strip}"},
    {"u|unoptimize|coalesce", "{full-frames}"},
    {"fs|filesize", "{max-size}"},
};

std::string as_keyword(std::string_view name, std::string_view value) {
  std::string text(name);
  std::ranges::replace(text, '-', '_');
  // These two count milliseconds, where all other times count seconds.
  text += name == "delay" || name == "end-pause" ? "_ms=" : "=";
  // A color such as 008000 only looks like a number.
  const bool is_number =
      value.find_first_not_of("0123456789.") == std::string_view::npos && name != "cut-out";
  return text + (is_number ? std::string(value) : '"' + std::string(value) + '"');
}

}  // namespace

std::string spelled(std::string_view pattern, Spelling spelling) {
  std::string text;
  for (std::size_t open = 0; (open = pattern.find('{')) != std::string_view::npos;) {
    const std::string_view option = pattern.substr(open + 1, pattern.find('}', open) - open - 1);
    const std::string_view name = option.substr(0, option.find(' '));
    text += pattern.substr(0, open);
    text += spelling == Spelling::flags
                ? "--" + std::string(option)
                : as_keyword(name, option.substr(std::min(name.size() + 1, option.size())));
    pattern.remove_prefix(std::min(open + option.size() + 2, pattern.size()));
  }
  return text += pattern;
}

std::optional<std::string_view> our_option_for(std::string_view name) {
  // A short option may have its value joined to it, as in -O3.
  const std::string_view bare = name.substr(0, name.find_last_not_of("0123456789") + 1);
  for (const auto& [theirs, ours] : kForeignOptions) {
    if (std::ranges::count(split(theirs, '|'), bare) > 0) return ours;
  }
  return std::nullopt;
}

}  // namespace gifwright
