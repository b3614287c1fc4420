#pragma once

#include "frame/global_table.hpp"
#include "rewrite/gif_input.hpp"

namespace gifwright {

/// What a first pass over the pictures finds out, which an Encoder can only guess.
struct Inventory {
  Inventory(Sequence& frames, const EncodePlan& plan, const RunContext& context);

  GlobalTable global;
  std::uint64_t changed_pixels = 0;
  bool has_transparency = false;
};

}  // namespace gifwright
