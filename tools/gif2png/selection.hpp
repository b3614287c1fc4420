#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gifwright::tools {

/// The frames that --frames names. They come out in the file's order, each once.
class Selection {
 public:
  Selection() = default;
  explicit Selection(std::string_view text);

  /// The same frames for a file with this many, or throws if it lacks one.
  [[nodiscard]] Selection within(std::uint32_t frame_count, const std::string& file) const;

  // These need the result of within().
  [[nodiscard]] bool contains(std::uint32_t frame) const;
  [[nodiscard]] std::uint32_t count() const;
  [[nodiscard]] std::uint32_t last() const { return ranges_.back().last; }

 private:
  static constexpr std::uint32_t kLast = UINT32_MAX;

  struct Range {
    std::uint32_t first;
    std::uint32_t last;
  };

  std::vector<Range> ranges_{{0, kLast}};
};

}  // namespace gifwright::tools
