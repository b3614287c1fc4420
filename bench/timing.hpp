#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>
#include <limits>

namespace gifwright::bench {

inline double processor_seconds() {
  timespec time{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// The time that passed, or the processor time if that is less. Waiting for other programs would
/// count against long jobs only, since a short one fits into its time slice.
template <class Work>
double seconds_of(Work&& work) {
  const double used_before = processor_seconds();
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start;
  return std::min(passed.count(), processor_seconds() - used_before);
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
