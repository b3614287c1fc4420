#pragma once

#include <gifwright/oddity.hpp>

#include <array>
#include <span>

namespace gifwright {

inline constexpr std::size_t kOddityCount =
    static_cast<std::size_t>(Oddity::data_after_trailer) + 1;

std::optional<Finding> first_damage(std::span<const Finding> findings);

/// The first place of each oddity in a file. In strict mode, noting one fails.
class Findings {
 public:
  explicit Findings(bool strict = false) : strict_(strict) {}

  void note(Oddity oddity, std::uint64_t offset, std::optional<std::uint32_t> frame = {});
  [[nodiscard]] std::span<const Finding> all() const { return {list_.data(), count_}; }

 private:
  bool strict_;
  std::size_t count_ = 0;
  std::array<Finding, kOddityCount> list_{};
};

}  // namespace gifwright
