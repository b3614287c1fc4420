// What nearly every test file needs.
#pragma once

#include <doctest/doctest.h>

#include "base/cpu.hpp"
#include "support/clips.hpp"
#include "support/gifs.hpp"

namespace gifwright::test {

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Calls `compare` with the plain kernels and those of each vector target that this machine has,
/// for lengths around every vector size.
template <class Kernels, class Compare>
void compare_twins(const Kernels& (*kernels)(Target), Compare compare) {
  for (const Target target : kTargets) {
    if (target == Target::plain || !cpu_runs(target)) continue;
    REQUIRE(&kernels(target) != &kernels(Target::plain));
    for (unsigned count = 0; count < 140; ++count) {
      INFO("target ", static_cast<int>(target), ", count ", count);
      Random random(count);
      compare(kernels(Target::plain), kernels(target), random, std::size_t{count});
    }
  }
}

/// Runs of a few colors, and of transparency.
inline Pixels random_row(Random& random, std::size_t count) {
  Pixels row;
  for (const Pixel symbol : random.symbols(count, 5)) {
    row.push_back(symbol == 0 ? 0 : kOpaqueBlack | symbol * 0x2B1935);
  }
  return row;
}

}  // namespace gifwright::test
