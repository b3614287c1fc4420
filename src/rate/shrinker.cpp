#include "rate/shrinker.hpp"

#include <utility>

namespace gifwright {

// The pictures have been through an Intake already, so nothing is cropped, keyed or turned again.
Shrinker::Shrinker(const Rect& canvas, std::uint32_t width, const PicturePlan& pictures,
                   ThreadPool& pool)
    : plan_{.geometry = {.width = width, .filter = pictures.geometry.filter},
            .transparency = {.matte = pictures.transparency.matte,
                             .alpha_threshold = pictures.transparency.alpha_threshold},
            .limits = pictures.limits},
      intake_(plan_, pool),
      patcher_(&pool),
      picture_(canvas) {}

void Shrinker::add(const SparsePicture& patch) {
  paste(patch, picture_);
  patch.for_each_run([&](const Rect& run) { changed_ = unite(changed_, run); });
}

Patch Shrinker::cut(std::uint64_t delay_ms) {
  const Picture& narrow = intake_.take(picture_.view(), std::exchange(changed_, {}));
  patcher_.apply(narrow, patcher_.compare(narrow));
  return patcher_.cut(delay_ms);
}

}  // namespace gifwright
