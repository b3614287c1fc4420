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
  const hn::Rebind<std::uint8_t, decltype(kFloats)> quarter;
  const hn::Repartition<std::uint8_t, decltype(kFloats)> bytes;
  const auto floats_at = [&](const std::uint8_t* from) HWY_ATTR {
    return hn::ConvertTo(kFloats, hn::PromoteTo(kIntegers, hn::LoadU(quarter, from)));
  };
  if (count < 4 * kLanes) return plain::mix_rows(to, top, stride_bytes, taps, count);
  for (std::size_t next = 0; next < count; next += 4 * kLanes) {
    // The last step overlaps the one before, which is quicker than the plain loop is for the rest.
    const std::size_t i = std::min(next, count - 4 * kLanes);
    auto low = hn::LoadU(bytes, top + taps.inner_begin * stride_bytes + i);
    auto high = low;
    for (std::uint32_t tap = taps.inner_begin + 1; tap < taps.inner_end; ++tap) {
      const auto samples = hn::LoadU(bytes, top + tap * stride_bytes + i);
      low = hn::Min(low, samples);
      high = hn::Max(high, samples);
    }
    auto first = hn::Zero(kFloats);
    auto second = first;
    auto third = first;
    auto fourth = first;
    // In a flat area the bounds meet, and leave the sums no say.
    const std::uint32_t mixed_taps = hn::AllTrue(bytes, hn::Eq(low, high)) ? 0 : taps.count;
    for (std::uint32_t tap = 0; tap < mixed_taps; ++tap) {
      const std::uint8_t* const from = top + tap * stride_bytes + i;
      const auto weight = hn::Set(kFloats, taps.weights[tap]);
      first = hn::Add(first, hn::Mul(floats_at(from), weight));
      second = hn::Add(second, hn::Mul(floats_at(from + kLanes), weight));
      third = hn::Add(third, hn::Mul(floats_at(from + 2 * kLanes), weight));
      fourth = hn::Add(fourth, hn::Mul(floats_at(from + 3 * kLanes), weight));
    }
    std::uint8_t lows[4 * kLanes];
    std::uint8_t highs[4 * kLanes];
    hn::StoreU(low, bytes, lows);
    hn::StoreU(high, bytes, highs);
    const auto store = [&](decltype(first) sum, std::size_t at) HWY_ATTR {
      hn::StoreU(hn::Min(hn::Max(sum, floats_at(lows + at)), floats_at(highs + at)), kFloats,
                 to + i + at);
    };
    store(first, 0);
    store(second, kLanes);
    store(third, 2 * kLanes);
    store(fourth, 3 * kLanes);
  }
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
