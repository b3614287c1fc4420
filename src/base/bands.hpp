// Rectangles cut into bands of rows, for threads to share.
#pragma once

#include <mutex>

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

/// Smaller bands feed more threads, and spend more of a cheap pass on waking them.
inline constexpr std::uint64_t kLeastBandPixels = 1 << 15;
/// So many even out the bands that take longer than others.
inline constexpr std::uint64_t kMostBandsPerThread = 4;

/// One of `count` bands of nearly equal height, from the top down.
inline Rect band_of(const Rect& area, std::uint64_t index, std::uint64_t count) {
  const auto top = static_cast<std::uint32_t>(area.height * index / count);
  const auto bottom = static_cast<std::uint32_t>(area.height * (index + 1) / count);
  return {area.left, area.top + top, area.width, bottom - top};
}

/// Calls `work` for bands of rows that make up `area`, in which it has so many pixels to work on.
/// Without a pool, there is one band.
template <class Work>
void for_each_band(ThreadPool* pool, const Rect& area, std::uint64_t pixels, const Work& work) {
  const std::uint64_t bands = std::min<std::uint64_t>(pixels / kLeastBandPixels, area.height);
  if (!pool || pool->threads() == 1 || bands < 2) return work(area);
  const std::uint64_t count = std::min<std::uint64_t>(bands, kMostBandsPerThread * pool->threads());
  pool->for_each(static_cast<std::size_t>(count),
                 [&](std::size_t i) { work(band_of(area, i, count)); });
}

template <class Work>
void for_each_band(ThreadPool* pool, const Rect& area, const Work& work) {
  for_each_band(pool, area, area.area(), work);
}

/// The rectangle around those that `find` returns for the bands of `area`.
template <class Find>
Rect bounds_in_bands(ThreadPool* pool, const Rect& area, const Find& find) {
  std::mutex mutex;
  Rect bounds;
  for_each_band(pool, area, [&](const Rect& band) {
    const Rect found = find(band);
    const std::lock_guard lock(mutex);
    bounds = unite(bounds, found);
  });
  return bounds;
}

inline void copy_in_bands(ThreadPool* pool, Picture& to, const Picture& from, const Rect& area) {
  for_each_band(pool, area, [&](const Rect& band) { to.copy_from(from, band); });
}

}  // namespace gifwright
