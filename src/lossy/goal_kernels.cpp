// These loops have no branch and no dependence from pixel to pixel, so the compiler makes vector
// code of them. The plain twin and each target's kernel are thus one text, inlined under different
// instruction sets.

#include "lossy/goal_kernels.hpp"

#include <bit>
#include <limits>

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

// A float's bits, read as an integer, are its base-2 logarithm to within 6%. That does for weights.
constexpr std::int32_t kBitsOfOne = 0x3F800000;

HWY_INLINE float rough_log(float value) {
  return static_cast<float>(std::bit_cast<std::int32_t>(value) - kBitsOfOne);
}

HWY_INLINE float rough_exp(float log) {
  return std::bit_cast<float>(static_cast<std::int32_t>(log) + kBitsOfOne);
}

HWY_INLINE void to_luma(float* HWY_RESTRICT to, const Pixel* pixels, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) to[i] = to_parts(pixels[i]).luma;
}

/// Where things move, a block this short soon has no pixel left that stays, and looks no further.
constexpr std::size_t kBlock = 32;
using Lanes = std::array<float, kBlock>;

/// For each pixel of a block, its tone summed over the time for which it stays, and that time.
struct Stay {
  Lanes luma;
  Lanes red_green;
  Lanes blue_yellow;
  Lanes time;
};

HWY_INLINE void foresee(Stay& sum, const Outlook& outlook, std::size_t x, std::size_t count) {
  Lanes luma;
  Lanes red_green;
  Lanes blue_yellow;
  Lanes likeness;  // From 1 down to 0: how far it is still the same after the frames so far.
  const Sight now = outlook.now;
  for (std::size_t i = 0; i < count; ++i) {
    const ToneParts tone = to_parts(now.pixels[x + i]);
    sum.luma[i] = (luma[i] = tone.luma) * now.time;
    sum.red_green[i] = (red_green[i] = tone.red_green) * now.time;
    sum.blue_yellow[i] = (blue_yellow[i] = tone.blue_yellow) * now.time;
    sum.time[i] = now.time;
    likeness[i] = 1;
  }
  const float per_noise = outlook.per_noise;
  for (const Sight later : outlook.later) {
    std::int32_t any_stays = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const ToneParts tone = to_parts(later.pixels[x + i]);
      const float like =
          1 - distance_between(tone, {luma[i], red_green[i], blue_yellow[i]}, 1) * per_noise;
      const float lower = like < likeness[i] ? like : likeness[i];
      const float left = likeness[i] = lower > 0 ? lower : 0;
      const float share = left * later.time;
      any_stays |= std::bit_cast<std::int32_t>(left);
      sum.time[i] += share;
      sum.luma[i] += tone.luma * share;
      sum.red_green[i] += tone.red_green * share;
      sum.blue_yellow[i] += tone.blue_yellow * share;
    }
    if (any_stays == 0) break;
  }
}

HWY_INLINE void weigh(Goal* HWY_RESTRICT to, const Stay& stay, const LumaRows& rows,
                      std::size_t left, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    constexpr std::size_t kMid = kTextureRadius;
    // Sums term(one, other) over the steps to four pairs of opposite neighbors, `far` pixels away.
    const auto fold = [&](std::size_t far, auto term) __attribute__((always_inline)) {
      const std::size_t x = left + i + kMid;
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
    const float per_time = 1 / stay.time[i];
    to[i].luma = stay.luma[i] * per_time;
    to[i].red_green = stay.red_green[i] * per_time;
    to[i].blue_yellow = stay.blue_yellow[i] * per_time;
    to[i].sensitivity = {rough_exp(kStayPower * rough_log(stay.time[i])) * luma, hue / luma,
                         smoothness};
  }
}

HWY_INLINE void make_goals(Goal* to, const Outlook& outlook, const LumaRows& lumas,
                           std::size_t count) {
  const LumaRows rows = lumas;
  Stay stay;
  for (std::size_t x = 0; x < count; x += kBlock) {
    const std::size_t width = std::min(kBlock, count - x);
    foresee(stay, outlook, x, width);
    weigh(to + x, stay, rows, x, width);
  }
}

HWY_INLINE void price_canvas(float* HWY_RESTRICT to, const Goal* goals, const Pixel* source,
                             const Pixel* shown, std::size_t count) {
  constexpr float kMustDraw = std::numeric_limits<float>::infinity();
  for (std::size_t i = 0; i < count; ++i) {
    const Goal& goal = goals[i];
    const float cost = goal.sensitivity.cost(distance_between(
        {goal.luma, goal.red_green, goal.blue_yellow}, to_parts(shown[i]), goal.sensitivity.hue()));
    const float if_free = shown[i] == kTransparent ? kMustDraw : cost;
    const float if_wrong = goal.is_free() ? if_free : kMustDraw;
    to[i] = shown[i] == source[i] ? 0 : if_wrong;
  }
}

constexpr GoalKernels kGoalKernels{to_luma, make_goals, price_canvas};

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

void make_goals(Goal* to, const Outlook& outlook, const LumaRows& lumas, std::size_t count) {
  plain::make_goals(to, outlook, lumas, count);
}

void price_canvas(float* to, const Goal* goals, const Pixel* source, const Pixel* shown,
                  std::size_t count) {
  plain::price_canvas(to, goals, source, shown, count);
}

constexpr GoalKernels kGoalKernels{to_luma, make_goals, price_canvas};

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
