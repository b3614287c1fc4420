#pragma once

#include <optional>

#include "cli/naming.hpp"
#include "cli/values.hpp"
#include "gif2png/still.hpp"

namespace gifwright::tools {

struct Gif2PngSettings {
  Naming naming;
  std::optional<std::vector<FrameSpan>> frames;
  bool raw_frames = false;
  std::uint32_t sheet_columns = 0;
  std::optional<Format> format;
  std::optional<Color> matte;
  bool recover = false;
  bool strict = false;
  PngOptions png;
  bool deletes = false;
  bool keeps_time = false;
  bool lists_stills = false;
};

Exit gif2png(Operands inputs, Gif2PngSettings settings, Context& context);

}  // namespace gifwright::tools
