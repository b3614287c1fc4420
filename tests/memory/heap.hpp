// What the replaced operator new of this test program counts, and can be told to do.
#pragma once

#include <atomic>
#include <cstdint>

namespace gifwright::test {

struct Heap {
  std::atomic<std::int64_t> allocations;
  std::atomic<std::int64_t> failing;  ///< The allocation with this number fails.
  std::atomic<std::int64_t> live_bytes;
  std::atomic<std::int64_t> peak_bytes;
};

extern Heap heap;

}  // namespace gifwright::test
