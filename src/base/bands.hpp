// Passes over a large rectangle that do little for each pixel, shared between threads.
#pragma once

#include "base/picture.hpp"
#include "base/thread_pool.hpp"

namespace gifwright {

/// Copying so many pixels takes about as long as waking a thread.
inline constexpr std::uint64_t kLeastBandPixels = 1 << 16;

/// Calls `work` for bands of rows that make up `area`. Without a pool, there is one band.
template <class Work>
void for_each_band(ThreadPool* pool, const Rect& area, const Work& work) {
  const std::uint64_t bands = std::min<std::uint64_t>(area.area() / kLeastBandPixels, area.height);
  if (!pool || pool->threads() == 1 || bands < 2) return work(area);
  pool->for_each(static_cast<std::size_t>(bands), [&](std::size_t i) {
    const auto top = static_cast<std::uint32_t>(std::uint64_t{area.height} * i / bands);
    const auto bottom = static_cast<std::uint32_t>(std::uint64_t{area.height} * (i + 1) / bands);
    work(Rect{area.left, area.top + top, area.width, bottom - top});
  });
}

inline void copy_in_bands(ThreadPool* pool, Picture& to, const Picture& from, const Rect& area) {
  for_each_band(pool, area, [&](const Rect& band) { to.copy_from(from, band); });
}

}  // namespace gifwright
