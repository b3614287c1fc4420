#pragma once

#include <array>
#include <cstdint>

namespace gifwright {

/// Room in an option struct for later fields, so that compiled programs keep working. Leave it be.
using Reserved = std::array<std::uint64_t, 8>;

/// Bounds on the memory and time that an input can ask for.
struct Limits {
  /// The area of the canvas, and of any one frame.
  std::uint64_t max_pixels = std::uint64_t{1} << 27;
  std::uint32_t max_frames = 1'000'000;
  /// The sum over all frames of the area that each one stores or changes, whichever is larger.
  /// Resizing counts the area that it reads, and a Selection the canvas for each jump or step back.
  std::uint64_t max_total_pixels = std::uint64_t{1} << 36;
  Reserved reserved{};
};

}  // namespace gifwright
