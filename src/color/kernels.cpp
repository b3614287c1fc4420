// Distances are never negative, so their bits sort like integers. With a color's number in the low
// bits, one integer minimum finds both the nearest color and its distance.

#include "color/kernels.hpp"

#include <bit>
#include <limits>

#include "base/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_COLOR_PLAIN_KERNELS
#define GW_COLOR_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

constexpr std::int32_t kNumberBits = kWindow - 1;

NearestColor from_key(std::int32_t key) {
  return {std::bit_cast<float>(key & ~kNumberBits), static_cast<std::uint32_t>(key & kNumberBits)};
}

std::int32_t key_of(const float* planes, Tone tone, float hue, std::size_t i) {
  const Tone color{planes[i], planes[kPlaneSize + i], planes[2 * kPlaneSize + i], 0};
  return (std::bit_cast<std::int32_t>(squared(color - tone, hue)) & ~kNumberBits) |
         static_cast<std::int32_t>(i);
}

NearestColor nearest(const float* planes, Tone tone, float hue) {
  std::int32_t lowest = std::numeric_limits<std::int32_t>::max();
  for (std::size_t i = 0; i < kWindow; ++i) lowest = std::min(lowest, key_of(planes, tone, hue, i));
  return from_key(lowest);
}

constexpr ColorKernels kColorKernels{nearest};

}  // namespace
}  // namespace gifwright::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr hn::ScalableTag<std::int32_t> kKeys;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

HWY_INLINE auto keys_of(const float* planes, Tone tone, float hue, std::size_t i) {
  const auto luma = hn::Sub(hn::LoadU(kFloats, planes + i), hn::Set(kFloats, tone[0]));
  const auto red = hn::Sub(hn::LoadU(kFloats, planes + kPlaneSize + i), hn::Set(kFloats, tone[1]));
  const auto blue =
      hn::Sub(hn::LoadU(kFloats, planes + 2 * kPlaneSize + i), hn::Set(kFloats, tone[2]));
  const auto hues = hn::Mul(hn::Add(hn::Mul(red, red), hn::Mul(blue, blue)), hn::Set(kFloats, hue));
  const auto sum = hn::Add(hn::Mul(luma, luma), hues);
  return hn::Or(hn::AndNot(hn::Set(kKeys, plain::kNumberBits), hn::BitCast(kKeys, sum)),
                hn::Iota(kKeys, static_cast<std::int32_t>(i)));
}

NearestColor nearest(const float* planes, Tone tone, float hue) {
  auto lowest = keys_of(planes, tone, hue, 0);
#pragma GCC unroll 16
  for (std::size_t i = kLanes; i < kWindow; i += kLanes) {
    lowest = hn::Min(lowest, keys_of(planes, tone, hue, i));
  }
  return plain::from_key(hn::GetLane(hn::MinOfLanes(kKeys, lowest)));
}

constexpr ColorKernels kColorKernels{nearest};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const ColorKernels& color_kernels(Target target) {
  return GW_KERNELS(target, kColorKernels, plain::kColorKernels);
}

}  // namespace gifwright
#endif
