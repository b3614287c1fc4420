#pragma once

#include <optional>

#include "cli/naming.hpp"
#include "gif2png/selection.hpp"
#include "gif2png/still.hpp"

namespace gifwright::tools {

struct Gif2PngSettings {
  Naming naming;
  Selection selection;
  bool raw_frames = false;
  std::uint32_t sheet_columns = 0;
  std::optional<Format> format;
  std::optional<Color> matte;
  bool recover = false;
  bool strict = false;
  Effort effort = Effort::normal;
};

Exit gif2png(const Operands& inputs, Gif2PngSettings settings, Context& context);

}  // namespace gifwright::tools
