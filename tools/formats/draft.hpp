#pragma once

#include <gifwright/job.hpp>

#include <functional>
#include <optional>
#include <string>

#include "os/output.hpp"

namespace gifwright::tools {

/// Gives all frames to the sink, each time that it is called.
using Play = std::function<void(const PictureSink&)>;

/// A WebP or a video that is encoded and waits in a temporary file, so that its size can decide
/// whether it becomes the output.
struct Draft {
  std::uint64_t bytes = 0;
  std::function<void(OutputFile&)> write_to;
  /// The size that it would have if its lossy frames took `factor` times their bytes.
  std::function<double(double factor)> bytes_if_scaled;
  /// The size that it would have without any loss, if the format can do that.
  std::optional<std::uint64_t> exact_bytes{};
  std::optional<std::string> warning{};
  std::uint64_t dropped_frames = 0;  ///< They were too short for the format.
};

}  // namespace gifwright::tools
