#pragma once

#include <cstdio>
#include <cstdlib>

#include "support/gifs.hpp"

namespace gifwright::test {

/// Each target defines this.
void fuzz(Bytes input);

/// Small enough for many runs a second, and large enough for full tables and threads.
inline constexpr Limits kFuzzLimits{
    .max_pixels = 1 << 15, .max_frames = 24, .max_total_pixels = 1 << 17};

inline void insist(bool holds, const char* what) {
  if (holds) return;
  static_cast<void>(std::fprintf(stderr, "this does not hold: %s\n", what));
  std::abort();
}

}  // namespace gifwright::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {  // NOLINT
  gifwright::test::fuzz({data, size});
  return 0;
}
