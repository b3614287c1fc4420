// The limits that `gifwright check` holds a GIF to.
#pragma once

#include <gifwright/blocks.hpp>

#include "base/preset_table.hpp"
#include "cli/command.hpp"

namespace gifwright::tools {

/// One way in which a file is beyond a limit.
struct Breach {
  const char* code;
  std::string message;
};

/// Those of a preset, and those that options set or override.
class PlaceRules {
 public:
  /// They refer to this object.
  [[nodiscard]] Options options();

  [[nodiscard]] std::vector<Breach> breaches(const Info& info, std::uint64_t size_bytes) const;
  /// All of them in one message, with the command that makes the file fit.
  [[nodiscard]] std::string explain(std::span<const Breach> breaches) const;

 private:
  /// The job's option of this name, so that `optimize` can be given the same.
  Option limit_option(const std::string& name, std::string value, std::string help,
                      std::function<void(Text)> take);

  Preset preset_{};  // Without one, there are no limits.
  std::optional<std::uint64_t> max_bytes_;
  std::optional<std::uint64_t> max_width_;
  std::optional<std::uint64_t> max_height_;
  std::optional<std::uint64_t> frame_cap_;
  std::string typed_;  // The options as they were given.
};

}  // namespace gifwright::tools
