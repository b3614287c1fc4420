// Rectangles cut into bands of rows, for threads to share.
#pragma once

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

/// Smaller bands feed more threads, and spend more of a cheap pass on waking them.
inline constexpr std::uint64_t kLeastBandPixels = 1 << 16;

/// One of `count` bands of nearly equal height, from the top down.
inline Rect band_of(const Rect& area, std::uint64_t index, std::uint64_t count) {
  const auto top = static_cast<std::uint32_t>(area.height * index / count);
  const auto bottom = static_cast<std::uint32_t>(area.height * (index + 1) / count);
  return {area.left, area.top + top, area.width, bottom - top};
}

/// Calls `work` for bands of rows that make up `area`. Without a pool, there is one band.
template <class Work>
void for_each_band(ThreadPool* pool, const Rect& area, const Work& work) {
  const std::uint64_t bands = std::min<std::uint64_t>(area.area() / kLeastBandPixels, area.height);
  if (!pool || pool->threads() == 1 || bands < 2) return work(area);
  pool->for_each(static_cast<std::size_t>(bands),
                 [&](std::size_t i) { work(band_of(area, i, bands)); });
}

inline void copy_in_bands(ThreadPool* pool, Picture& to, const Picture& from, const Rect& area) {
  for_each_band(pool, area, [&](const Rect& band) { to.copy_from(from, band); });
}

}  // namespace gifwright
