// These loops have no branch and no dependence from pixel to pixel, so the compiler makes vector
// code of them. The plain twin and each target's kernel are thus one text, inlined under different
// instruction sets.

#include "lossy/goal_kernels.hpp"

#include <bit>

#include "base/highway.hpp"
#include "color/tone.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lossy/goal_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_GOAL_PLAIN_KERNELS
#define GW_GOAL_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

// An error in luma weighs time ^ kStayPower * (masking ^ -kLumaMasking + kSmoothWeight *
// smoothness), where masking is 1 + texture / kTextureKnee. The values come from a regression of
// bytes at equal score, under two metrics, on random changes to all the coder's constants at once.
/// At 1, a frame's bytes would all go to the background, and what moves would look rough.
constexpr float kStayPower = 0.6F;
/// The luma variance from which texture begins to hide error.
constexpr float kTextureKnee = 18;
/// Texture also hides error in the calm pixels right beside it, by this share.
constexpr float kWideTexture = 0.55F;
constexpr float kLumaMasking = 0.5F;
/// Texture in luma hides a wrong hue far less: black text must not turn purple.
constexpr float kHueMasking = 0.25F;
constexpr float kHueWeight = 0.6F;
constexpr float kSmoothWeight = 0.8F;
/// Smoothness is 1/2 where the squared second differences in four directions add up to this. The
/// rounding of a gradient to 8 bits makes about 1, and the grain of a good camera about 20.
constexpr float kBendKnee = 8;

/// to_tone(), lane by lane.
HWY_INLINE std::array<float, 3> components(Pixel pixel) {
  const auto channel = [pixel](unsigned shift) {
    return static_cast<float>(static_cast<std::int32_t>(pixel >> shift & 0xFF));
  };
  const float luma = kLumaRed * channel(0) + kLumaGreen * channel(8) + kLumaBlue * channel(16);
  return {luma, (channel(0) - channel(8)) * kRedGreenScale,
          (channel(16) - luma) * kBlueYellowScale};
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
  for (std::size_t i = 0; i < count; ++i) {
    const std::array<float, 3> a = components(now[i]);
    const std::array<float, 3> b = components(then[i]);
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

HWY_INLINE void weigh(Sensitivity* HWY_RESTRICT to, const LumaRows& lumas, const float* time,
                      std::size_t count) {
  const LumaRows rows = lumas;
  for (std::size_t i = 0; i < count; ++i) {
    constexpr std::size_t kMid = kTextureRadius;
    // Sums term(one, other) over the steps to four pairs of opposite neighbors, `far` pixels away.
    const auto fold = [&](std::size_t far, auto term) __attribute__((always_inline)) {
      const std::size_t x = i + kMid;
      const float center = rows[kMid][x];
      const float* const above = rows[kMid - far];
      const float* const below = rows[kMid + far];
      return term(rows[kMid][x - far] - center, rows[kMid][x + far] - center) +
             term(above[x] - center, below[x] - center) +
             term(above[x - far] - center, below[x + far] - center) +
             term(above[x + far] - center, below[x - far] - center);
    };
    const auto sizes = [](float a, float b) { return std::abs(a) + std::abs(b); };
    const float mean = fold(1, [](float a, float b) { return a + b; }) * (1.0F / 9);
    const float variance =
        fold(1, [](float a, float b) { return a * a + b * b; }) * (1.0F / 9) - mean * mean;
    // A lone edge has much variance but hides little, and the mean step tells it from texture.
    const float step = fold(1, sizes) * (1.0F / 8);
    const float wide_step = fold(2, sizes) * (1.0F / 8);
    const float texture = (variance + step * step) * 0.5F + kWideTexture * wide_step * wide_step;
    const float bends = fold(1, [](float a, float b) { return (a + b) * (a + b); });

    const float smoothness = kBendKnee / (kBendKnee + bends);
    const float masking = rough_log(1 + texture * (1 / kTextureKnee));
    const float luma = rough_exp(-kLumaMasking * masking) + kSmoothWeight * smoothness;
    const float hue = kHueWeight * (rough_exp(-kHueMasking * masking) + kSmoothWeight * smoothness);
    to[i] = {rough_exp(kStayPower * rough_log(time[i])) * luma, hue / luma, smoothness};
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

void weigh(Sensitivity* to, const LumaRows& lumas, const float* time, std::size_t count) {
  plain::weigh(to, lumas, time, count);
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
