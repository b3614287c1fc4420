#include "transform/kernels.hpp"

#include "base/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transform/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_TRANSFORM_PLAIN_KERNELS
#define GW_TRANSFORM_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

void mix_rows(float* to, const std::uint8_t* top, std::size_t stride_bytes, const Taps& taps,
              std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    float sum = 0;
    float low = 255;
    float high = 0;
    for (std::uint32_t tap = 0; tap < taps.count; ++tap) {
      const auto sample = static_cast<float>(top[tap * stride_bytes + i]);
      sum += sample * taps.weights[tap];
      if (tap < taps.inner_begin || tap >= taps.inner_end) continue;
      low = std::min(low, sample);
      high = std::max(high, sample);
    }
    to[i] = std::clamp(sum, low, high);
  }
}

void threshold_alpha(Pixel* to, const std::uint8_t* from, std::uint8_t threshold,
                     std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const auto pixel = load<Pixel>(from + 4 * i);
    to[i] = pixel >> 24 < threshold ? kTransparent : pixel | kOpaqueBlack;
  }
}

constexpr TransformKernels kTransformKernels{mix_rows, threshold_alpha};

}  // namespace
}  // namespace gifwright::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr hn::ScalableTag<std::int32_t> kIntegers;
constexpr hn::ScalableTag<Pixel> kPixels;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

void mix_rows(float* to, const std::uint8_t* top, std::size_t stride_bytes, const Taps& taps,
              std::size_t count) {
  const hn::Rebind<std::uint8_t, decltype(kFloats)> bytes;
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    auto sum = hn::Zero(kFloats);
    auto low = hn::Set(kFloats, 255);
    auto high = hn::Zero(kFloats);
    for (std::uint32_t tap = 0; tap < taps.count; ++tap) {
      const auto sample = hn::ConvertTo(
          kFloats, hn::PromoteTo(kIntegers, hn::LoadU(bytes, top + tap * stride_bytes + i)));
      sum = hn::Add(sum, hn::Mul(sample, hn::Set(kFloats, taps.weights[tap])));
      if (tap < taps.inner_begin || tap >= taps.inner_end) continue;
      low = hn::Min(low, sample);
      high = hn::Max(high, sample);
    }
    hn::StoreU(hn::Min(hn::Max(sum, low), high), kFloats, to + i);
  }
  plain::mix_rows(to + i, top + i, stride_bytes, taps, count - i);
}

void threshold_alpha(Pixel* to, const std::uint8_t* from, std::uint8_t threshold,
                     std::size_t count) {
  const hn::Repartition<std::uint8_t, decltype(kPixels)> bytes;
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const auto pixels = hn::BitCast(kPixels, hn::LoadU(bytes, from + 4 * i));
    const auto faint = hn::Lt(hn::ShiftRight<24>(pixels), hn::Set(kPixels, threshold));
    const auto opaque = hn::Or(pixels, hn::Set(kPixels, kOpaqueBlack));
    hn::StoreU(hn::IfThenZeroElse(faint, opaque), kPixels, to + i);
  }
  plain::threshold_alpha(to + i, from + 4 * i, threshold, count - i);
}

constexpr TransformKernels kTransformKernels{mix_rows, threshold_alpha};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const TransformKernels& transform_kernels(Target target) {
  return GW_KERNELS(target, kTransformKernels, plain::kTransformKernels);
}

}  // namespace gifwright
#endif
