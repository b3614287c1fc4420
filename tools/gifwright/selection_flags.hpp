#pragma once

#include <gifwright/selection.hpp>

#include <optional>
#include <vector>

#include "cli/command.hpp"

namespace gifwright::tools {

/// --frames, --start, --end, --reverse and --bounce.
class SelectionFlags {
 public:
  [[nodiscard]] Options options();
  /// It points into this object.
  [[nodiscard]] Selection resolve() const;

 private:
  Selection chosen_;
  std::vector<FrameSpan> frames_;
  std::optional<double> end_ms_;
};

}  // namespace gifwright::tools
