#include "frame/kernels.hpp"

#include "base/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "frame/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_FRAME_PLAIN_KERNELS
#define GW_FRAME_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

/// Narrows `extent` from both ends to the pixels that differ, or to those that vanish.
template <bool kVanishing>
Extent narrow(const Pixel* before, const Pixel* after, Extent extent) {
  const auto counts = [&](std::size_t i) {
    return before[i] != after[i] && (!kVanishing || after[i] == kTransparent);
  };
  while (extent.begin < extent.end && !counts(extent.begin)) ++extent.begin;
  while (extent.begin < extent.end && !counts(extent.end - 1)) --extent.end;
  return extent.begin < extent.end ? extent : Extent{};
}

template <bool kVanishing>
Extent extent_of(const Pixel* before, const Pixel* after, std::size_t count) {
  return narrow<kVanishing>(before, after, {0, count});
}

void mark_unchanged(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    to[i] = before[i] == after[i] ? after[i] & ~kChangedBit : after[i];
  }
}

HWY_INLINE Pixel* collect_range(Pixel* to, const Pixel* before, const Pixel* after, Extent range) {
  for (std::size_t i = range.begin; i < range.end; ++i) {
    const bool repeats = i > 0 && (after[i] == after[i - 1]) & (after[i - 1] != before[i - 1]);
    *to = after[i];
    to += (after[i] != before[i]) & !repeats;
  }
  return to;
}

std::size_t collect_new(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count) {
  return static_cast<std::size_t>(collect_range(to, before, after, {0, count}) - to);
}

constexpr FrameKernels kFrameKernels{extent_of<false>, extent_of<true>, mark_unchanged,
                                     collect_new};

}  // namespace
}  // namespace gifwright::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<Pixel> kPixels;
constexpr std::size_t kLanes = hn::MaxLanes(kPixels);

template <bool kVanishing>
HWY_INLINE bool none_counts(const Pixel* before, const Pixel* after) {
  const auto now = hn::LoadU(kPixels, after);
  const auto same = hn::Eq(hn::LoadU(kPixels, before), now);
  if constexpr (!kVanishing) return hn::AllTrue(kPixels, same);
  return hn::AllFalse(kPixels, hn::AndNot(same, hn::Eq(now, hn::Zero(kPixels))));
}

template <bool kVanishing>
Extent extent_of(const Pixel* before, const Pixel* after, std::size_t count) {
  std::size_t begin = 0;
  std::size_t end = count;
  while (end - begin >= kLanes && none_counts<kVanishing>(before + begin, after + begin)) {
    begin += kLanes;
  }
  while (end - begin >= kLanes &&
         none_counts<kVanishing>(before + end - kLanes, after + end - kLanes)) {
    end -= kLanes;
  }
  return plain::narrow<kVanishing>(before, after, {begin, end});
}

void mark_unchanged(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count) {
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const auto now = hn::LoadU(kPixels, after + i);
    const auto same = hn::Eq(hn::LoadU(kPixels, before + i), now);
    const auto mark = hn::IfThenElseZero(same, hn::Set(kPixels, kChangedBit));
    hn::StoreU(hn::AndNot(mark, now), kPixels, to + i);
  }
  plain::mark_unchanged(to + i, before + i, after + i, count - i);
}

std::size_t collect_new(Pixel* to, const Pixel* before, const Pixel* after, std::size_t count) {
  std::size_t i = std::min<std::size_t>(count, 1);
  Pixel* end = plain::collect_range(to, before, after, {0, i});
  for (; i + kLanes <= count; i += kLanes) {
    const auto now = hn::LoadU(kPixels, after + i);
    const auto left = hn::LoadU(kPixels, after + i - 1);
    const auto repeats =
        hn::AndNot(hn::Eq(left, hn::LoadU(kPixels, before + i - 1)), hn::Eq(now, left));
    if (hn::AllTrue(kPixels, hn::Or(hn::Eq(now, hn::LoadU(kPixels, before + i)), repeats))) {
      continue;
    }
    end = plain::collect_range(end, before, after, {i, i + kLanes});
  }
  return static_cast<std::size_t>(plain::collect_range(end, before, after, {i, count}) - to);
}

constexpr FrameKernels kFrameKernels{extent_of<false>, extent_of<true>, mark_unchanged,
                                     collect_new};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const FrameKernels& frame_kernels(Target target) {
  return GW_KERNELS(target, kFrameKernels, plain::kFrameKernels);
}

}  // namespace gifwright
#endif
