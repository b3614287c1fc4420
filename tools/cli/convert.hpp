// From any input to the format that the output's name tells: png2gif and `gifwright convert`.
#pragma once

#include "cli/picture_files.hpp"

namespace gifwright::tools {

struct ConvertSettings {
  explicit ConvertSettings(std::string mode) : flags(std::move(mode)) {}

  /// With Writes::gif, a name of another format is refused.
  [[nodiscard]] Options options(Writes what);

  Naming naming;
  JobFlags flags;
  PictureFileSettings pictures;
  Writes writes = Writes::gif;
  bool each = false;
  bool keeps_order = false;
};

Exit convert(const Operands& inputs, ConvertSettings& settings, Context& context);

}  // namespace gifwright::tools
