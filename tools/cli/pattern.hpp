#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace gifwright::tools {

/// A file name with a place for a frame number. It is read here, and never handed to printf.
struct Pattern {
  std::string before;
  std::size_t digits = 0;
  std::string after;

  /// Looks for %d, %3d or %03d in the last part of `path`. Where there is one, %% is a percent
  /// sign. The escapes of a URL, as in "funny%20dog", are part of the name.
  /// Returns nothing, and sets `path` to the name that is meant, if no place is left for a number.
  static std::optional<Pattern> parse(std::string& path);

  [[nodiscard]] std::string name(std::uint64_t frame) const;
};

}  // namespace gifwright::tools
