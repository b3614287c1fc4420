#pragma once

#include <gifwright/selection.hpp>

#include <optional>
#include <vector>

#include "cli/command.hpp"

namespace gifwright::tools {

/// Which frames to keep, and in what order.
class SelectionFlags {
 public:
  /// --start, --end, --reverse and --bounce.
  [[nodiscard]] Options time_options();
  /// Those and --frames.
  [[nodiscard]] Options options();
  /// It points into this object.
  [[nodiscard]] Selection resolve() const;

 private:
  Selection chosen_;
  std::vector<FrameSpan> frames_;
  std::optional<double> end_ms_;
};

}  // namespace gifwright::tools
