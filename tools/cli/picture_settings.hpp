// What the command line asks of an output that is no GIF.
#pragma once

#include "cli/job_flags.hpp"
#include "cli/naming.hpp"
#include "cli/pattern.hpp"
#include "cli/sheet.hpp"
#include "formats/still.hpp"

namespace gifwright::tools {

struct PictureFileSettings {
  /// --sheet, and --format with these choices, which are the first of kFormatNames.
  [[nodiscard]] Options options(const std::string& format_names);
  /// Finds the format and any pattern in -o, and passes on to the job what they ask of it.
  Format settle(Naming& naming, JobFlags& flags, Format usual);

  std::optional<Format> format;
  std::optional<Pattern> pattern;
  SheetStyle sheet;
  StillOptions still;
  std::optional<std::uint64_t> max_bytes;  ///< Of a WebP or a video.
  std::uint32_t video_plays = 1;           ///< How often a video holds the clip.
  bool raw_frames = false;
  std::optional<Color> background;
};

}  // namespace gifwright::tools
