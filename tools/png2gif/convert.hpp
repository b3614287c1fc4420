#pragma once

#include "cli/naming.hpp"
#include "encoding/flags.hpp"
#include "sources/clock.hpp"

namespace gifwright::tools {

struct Png2GifSettings {
  Naming naming;
  EncodingFlags encoding;
  std::optional<Rect> raw_size;
  Span part;
  bool each = false;
  bool reverse = false;
  bool bounce = false;
  std::optional<double> fps;
  std::vector<double> delays_ms;
  std::optional<std::uint32_t> plays;
  std::vector<std::string> comments;
};

Exit png2gif(const Operands& inputs, Png2GifSettings& settings, Context& context);

}  // namespace gifwright::tools
