#include "frame/patch.hpp"

#include <cstring>
#include <utility>

#include "base/bands.hpp"
#include "frame/difference.hpp"

namespace gifwright {
namespace {

/// Kernels read whole spans, so the room beyond the canvas gets a value too.
void fill_spans(SparsePicture& to, const Picture& from, ThreadPool* pool) {
  for_each_band(pool, to.rect(), to.size(), [&](const Rect& band) {
    to.for_each_run(band, [&](const Rect& run) {
      Pixel* const end =
          std::copy_n(from.at(run.left, run.top), run.width, to.at(run.left, run.top));
      std::fill_n(end, (kSpanWidth - run.width % kSpanWidth) % kSpanWidth, kTransparent);
    });
  });
}

}  // namespace

SparsePicture whole(const Picture& picture) {
  SparsePicture all;
  all.reshape(picture.rect(), picture.rect(), [](std::uint32_t, std::uint32_t) { return true; });
  fill_spans(all, picture, nullptr);
  return all;
}

void paste(const SparsePicture& patch, Picture& onto) {
  patch.for_each_run(onto.rect(), [&](const Rect& run) {
    const Rect part = intersect(run, onto.rect());
    if (part.empty()) return;
    std::copy_n(patch.at(part.left, part.top), part.width, onto.at(part.left, part.top));
  });
}

Rect Patcher::compare(const Picture& picture) const {
  if (latest_.rect().empty()) return picture.rect();
  return bounds_in_bands(pool_, picture.rect(),
                         [&](const Rect& band) { return differing(latest_, picture, band); });
}

void Patcher::apply_row(const Picture& picture, const Rect& changed, std::uint32_t y) {
  for (std::uint32_t x = changed.left, count = 0; x < changed.right(); x += count) {
    count = std::min(kSpanWidth - x % kSpanWidth, changed.right() - x);
    if (std::memcmp(latest_.at(x, y), picture.at(x, y), count * sizeof(Pixel)) == 0) continue;
    std::copy_n(picture.at(x, y), count, latest_.at(x, y));
    is_dirty_.at(x / kSpanWidth, y) = 1;
  }
}

void Patcher::apply(const Picture& picture, const Rect& changed) {
  if (latest_.rect().empty()) {
    latest_.reshape(picture.rect());
    copy_in_bands(pool_, latest_, picture, picture.rect());
    is_dirty_.assign(picture.rect(), 1);
  } else {
    for_each_band(pool_, changed, [&](const Rect& band) {
      for (std::uint32_t y = band.top; y < band.bottom(); ++y) apply_row(picture, band, y);
    });
  }
  dirty_ = unite(dirty_, changed);
  extensions_.insert(extensions_.end(), coming_extensions_.begin(), coming_extensions_.end());
  coming_extensions_.clear();
}

Patch Patcher::cut(std::uint64_t delay_ms) {
  Patch patch{{}, delay_ms, std::exchange(extensions_, {})};
  patch.picture.reshape(std::exchange(dirty_, {}), latest_.rect(),
                        [&](std::uint32_t column, std::uint32_t y) {
                          return std::exchange(is_dirty_.at(column, y), 0) != 0;
                        });
  fill_spans(patch.picture, latest_, pool_);
  return patch;
}

void Patcher::take_back(const Patch& last) {
  dirty_ = unite(dirty_, last.picture.rect());
  last.picture.for_each_run([&](const Rect& run) { is_dirty_.fill(run, 1); });
  extensions_.insert(extensions_.begin(), last.extensions.begin(), last.extensions.end());
}

}  // namespace gifwright
