#pragma once

#include "cli/picture_files.hpp"

namespace gifwright::tools {

struct Gif2PngSettings {
  Naming naming;
  JobFlags flags;
  PictureFileSettings pictures;
  bool recover = false;
  bool deletes = false;
  bool keeps_time = false;
  bool lists_stills = false;
};

Exit gif2png(Operands inputs, Gif2PngSettings& settings, Context& context);

}  // namespace gifwright::tools
