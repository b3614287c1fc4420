// What the command line asks of an output that is no GIF.
#pragma once

#include "cli/job_flags.hpp"
#include "cli/naming.hpp"
#include "cli/pattern.hpp"
#include "formats/still.hpp"

namespace gifwright::tools {

struct PictureFileSettings {
  /// --sheet, and --format with these choices, which are the first of kFormatNames.
  [[nodiscard]] Options options(const std::string& format_names);
  /// Finds the format and any pattern in -o, and passes on to the job what they ask of it.
  Format settle(Naming& naming, JobFlags& flags, Format usual);

  std::optional<Format> format;
  std::optional<Pattern> pattern;
  std::uint32_t sheet_columns = 0;
  StillOptions still;
  bool raw_frames = false;
  std::optional<Color> background;
};

}  // namespace gifwright::tools
