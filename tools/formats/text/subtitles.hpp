#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gifwright::tools {

/// Bounds a caption, and all subtitles that show at one time. It is a page of text.
inline constexpr std::size_t kMostTextBytes = 2000;

struct Subtitle {
  double start_ms;
  double end_ms;
  std::string text;  ///< Without markup.
};

struct Subtitles {
  /// They are in order and do not overlap: what shows at the same time is one cue of several lines.
  std::vector<Subtitle> cues;
  /// What was skipped or guessed, with one warning for each kind.
  std::vector<std::string> warnings;
};

/// Reads the text of an SRT or WebVTT file, from to_plain_text(). Throws if no cue is left.
Subtitles parse_subtitles(std::string_view text, const std::string& name);

}  // namespace gifwright::tools
