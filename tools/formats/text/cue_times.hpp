// The lines that open a cue: its number and its times. They come through word processors and
// translation services, which change their punctuation.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gifwright::tools {

struct CueTimes {
  double start_ms = 0;
  double end_ms = 0;
  bool is_readable = false;       ///< If not, the line was meant as times, and the rest is unset.
  bool may_count_frames = false;  ///< As in 00:00:02:12, which is taken for 2.12 s.
  bool has_text = false;          ///< Words follow that are no settings.
};

/// Such as "12", "12." or "#12".
bool is_cue_number(std::string_view line);

/// "00:00:01,500 --> 00:00:03,000" and its variants. Nothing if the line is text, as "10:30 -
/// 11:00" is. Less is asked of a line that `may_open_cue`, because it follows an empty line or a
/// number.
std::optional<CueTimes> parse_cue_times(std::string_view line, bool may_open_cue);

}  // namespace gifwright::tools
