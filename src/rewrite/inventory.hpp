#pragma once

#include <gifwright/io.hpp>

#include "frame/global_table.hpp"
#include "rewrite/exact_frames.hpp"

namespace gifwright {

/// What a first pass over the pictures finds out, which an Encoder can only guess.
struct Inventory {
  Inventory(const RewriteInput& input, const RewriteSettings& settings);

  GlobalTable global;
  std::uint64_t frames = 0;
  std::uint64_t changed_pixels = 0;
  bool has_transparency = false;
};

}  // namespace gifwright
