#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

/// Bounds a caption, and all subtitles that show at one time. It is a page of text.
inline constexpr std::size_t kMostTextBytes = 2000;

struct Cue {
  double start_ms;
  double end_ms;
  std::string text;  ///< Without markup.
};

/// The cues of an SRT or WebVTT file, from to_plain_text(). They are in order and do not overlap:
/// what shows at the same time becomes one cue of several lines. Throws if there are none.
std::vector<Cue> parse_subtitles(std::string_view text, const std::string& name);

}  // namespace gifwright::tools
