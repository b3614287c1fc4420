// These loops have no branch and no dependence from pixel to pixel, so the compiler makes vector
// code of them. The plain twin and each target's kernel are thus one text, inlined under different
// instruction sets.

#include "encode/lossy/goal_kernels.hpp"

#include <bit>

#include "base/highway.hpp"
#include "color/tone.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "encode/lossy/goal_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_GOAL_PLAIN_KERNELS
#define GW_GOAL_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

/// to_tone(), lane by lane.
HWY_INLINE std::array<float, 3> components(Pixel pixel, float rg = kRedGreenScale, float by = kBlueYellowScale) {
  const auto channel = [pixel](unsigned shift) {
    return static_cast<float>(static_cast<std::int32_t>(pixel >> shift & 0xFF));
  };
  const float luma = kLumaRed * channel(0) + kLumaGreen * channel(8) + kLumaBlue * channel(16);
  return {luma, (channel(0) - channel(8)) * rg, (channel(16) - luma) * by};
}

// A float's bits, read as an integer, are its base-2 logarithm to within 6%. That does for weights.
constexpr std::int32_t kBitsOfOne = 0x3F800000;

HWY_INLINE float rough_log(float value) {
  return static_cast<float>(std::bit_cast<std::int32_t>(value) - kBitsOfOne);
}

HWY_INLINE float rough_exp(float log) {
  return std::bit_cast<float>(static_cast<std::int32_t>(log) + kBitsOfOne);
}

HWY_INLINE void to_luma(float* HWY_RESTRICT to, const Pixel* pixels, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) to[i] = components(pixels[i])[0];
}

HWY_INLINE void foresee_planes(float* HWY_RESTRICT luma, float* HWY_RESTRICT red,
                               float* HWY_RESTRICT blue, float* HWY_RESTRICT total,
                               float* HWY_RESTRICT stay, const Pixel* now, const Pixel* then,
                               float time, float per_noise, std::size_t count) {
  const float rg = kRedGreenScale, by = kBlueYellowScale;
  for (std::size_t i = 0; i < count; ++i) {
    const std::array<float, 3> a = components(now[i], rg, by);
    const std::array<float, 3> b = components(then[i], rg, by);
    const float distance = (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
                           (a[2] - b[2]) * (a[2] - b[2]);
    const float likeness = 1 - distance * per_noise;
    const float lower = likeness < stay[i] ? likeness : stay[i];
    const float left = lower > 0 ? lower : 0;
    const float share = left * time;
    stay[i] = left;
    total[i] += share;
    luma[i] += b[0] * share;
    red[i] += b[1] * share;
    blue[i] += b[2] * share;
  }
}

HWY_INLINE void foresee(const Outlook& outlook, const Pixel* now, const Pixel* then, float time,
                        float per_noise, std::size_t count) {
  foresee_planes(outlook.sum[0], outlook.sum[1], outlook.sum[2], outlook.time, outlook.stay, now,
                 then, time, per_noise, count);
}

HWY_INLINE void weigh(float* HWY_RESTRICT weights, const std::array<const float*, 3>& lumas,
                      const Outlook& outlook, const WeightShape& shape, std::size_t count) {
  const auto [above, row, below] = lumas;
  const float* const time = outlook.time;
  const WeightShape s = shape;
  for (std::size_t i = 0; i < count; ++i) {
    float sum = 0;
    float squares = 0;
    float absolute = 0;
#pragma GCC unroll 8
    for (const float luma : {above[i], above[i + 1], above[i + 2], row[i], row[i + 2], below[i],
                             below[i + 1], below[i + 2]}) {
      const float step = luma - row[i + 1];
      sum += step;
      squares += step * step;
      absolute += std::abs(step);
    }
    const float variance = (squares - sum * sum * (1.0F / 9)) * (1.0F / 9) * (1 - s.min_mix) + s.min_mix * absolute * absolute * (1.0F / 64);
    const float weight = rough_exp(s.stay_power * rough_log(time[i]) -
                                   s.masking * rough_log(1 + variance * s.per_variance) - s.dark_boost * rough_log((row[i + 1] + 32) * (1.0F / 144)));
    weights[i] = weight * (squares == 0 ? s.flat_boost : 1);
  }
}

constexpr GoalKernels kGoalKernels{to_luma, foresee, weigh};

}  // namespace
}  // namespace gifwright::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

void to_luma(float* to, const Pixel* pixels, std::size_t count) {
  plain::to_luma(to, pixels, count);
}

void foresee(const Outlook& outlook, const Pixel* now, const Pixel* then, float time,
             float per_noise, std::size_t count) {
  plain::foresee(outlook, now, then, time, per_noise, count);
}

void weigh(float* weights, const std::array<const float*, 3>& lumas, const Outlook& outlook,
           const WeightShape& shape, std::size_t count) {
  plain::weigh(weights, lumas, outlook, shape, count);
}

constexpr GoalKernels kGoalKernels{to_luma, foresee, weigh};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const GoalKernels& goal_kernels(Target target) {
  return GW_KERNELS(target, kGoalKernels, plain::kGoalKernels);
}

}  // namespace gifwright
#endif
