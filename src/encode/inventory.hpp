#pragma once

#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>

#include <optional>

#include "encode/planner.hpp"

namespace gifwright {

/// What a first pass over a GIF finds out for the optimizer.
struct Inventory {
  Inventory(const Source& gif, const Limits& limits);

  Info info;
  std::uint64_t size_bytes = 0;
  std::uint8_t aspect_ratio = 0;
  std::optional<Finding> damage;
  Foreknowledge known;
};

}  // namespace gifwright
