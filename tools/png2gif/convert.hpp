#pragma once

#include "cli/naming.hpp"
#include "encoding/flags.hpp"
#include "encoding/selection_flags.hpp"

namespace gifwright::tools {

struct Png2GifSettings {
  Naming naming;
  EncodingFlags encoding;
  SelectionFlags selection;
  std::optional<Rect> raw_size;
  bool each = false;
  std::optional<double> fps;
  std::vector<double> delays_ms;
  std::optional<std::uint32_t> plays;
  std::vector<std::string> comments;
};

Exit png2gif(const Operands& inputs, Png2GifSettings& settings, Context& context);

}  // namespace gifwright::tools
