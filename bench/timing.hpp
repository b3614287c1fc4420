#pragma once

#include <algorithm>
#include <chrono>
#include <limits>

namespace gifwright::bench {

template <class Work>
double seconds_of(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

template <class Work>
double least_seconds_of(int rounds, Work&& work) {
  double least = std::numeric_limits<double>::infinity();
  for (int round = 0; round < rounds; ++round) least = std::min(least, seconds_of(work));
  return least;
}

/// Keeps the compiler from dropping work whose result nobody reads.
inline void keep(const void* result) { asm volatile("" : : "r"(result) : "memory"); }

}  // namespace gifwright::bench
