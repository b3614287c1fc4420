// The real codes in a GIF.
#pragma once

#include <gifwright/limits.hpp>

#include <optional>

#include "os/input.hpp"

namespace gifwright::tools {

/// Lists one frame's codes. Both functions return `damaged` if a frame's data is.
Exit trace_gif_frame(const InputFile& input, std::uint32_t frame, const Limits& limits);

struct GifStatsRequest {
  std::optional<std::uint32_t> frame;  ///< Else all.
  std::optional<std::string> heatmap;
  bool as_json;
};

Exit print_gif_stats(const InputFile& input, const GifStatsRequest& request, const Limits& limits);

}  // namespace gifwright::tools
