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

// An error in luma weighs time ^ kStayPower * (masking ^ -luma_masking + kSmoothWeight *
// smoothness), where masking is 1 + texture / kTextureKnee. An error in hue weighs kHueWeight times
// the same, with kHueMasking as its power. bench/fit.py fits these constants.
/// At 1, a frame's bytes would all go to the background, and what moves would look rough.
constexpr float kStayPower = 0.62F;
/// The luma variance from which texture begins to hide error.
constexpr float kTextureKnee = 20;
/// Texture also hides error in the calm pixels right beside it, by this share.
constexpr float kWideTexture = 0.55F;
/// Texture in luma hides a wrong hue far less: black text must not turn purple.
constexpr float kHueMasking = 0.35F;
/// This is for the hue of one pixel. That of an area counts through the diffusion, and below.
constexpr float kHueWeight = 0.6F;
constexpr float kSmoothWeight = 0.9F;
/// Smoothness is 1/2 where the squared second differences in four directions add up to this. The
/// rounding of a gradient to 8 bits makes about 1, and the grain of a good camera about 20.
constexpr float kBendKnee = 8;

// A stale pixel costs its own error and that of its area, which is a mean over the rows above it.
/// Each row up counts this share of the one below it. A longer memory would reach past small
/// things.
constexpr float kAreaRetention = 0.7F;
/// The area's squared error in luma counts so many times the pixel's own.
constexpr float kAreaWeight = 1;
/// Hue counts so many times more in an area than in one pixel.
constexpr float kAreaHue = 2;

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

using Lanes = std::array<float, kSpanWidth>;

/// For each pixel of a span, the time for which it stays, and what it changes by, summed over that.
struct Stay {
  Lanes red;
  Lanes green;
  Lanes blue;
  Lanes time;
};

HWY_INLINE void foresee(Stay& sum, const LookAhead& look_ahead) {
  Lanes likeness;  // From 1 down to 0: how far it is still the same after the frames so far.
  const FuturePixels now = look_ahead.now;
  for (std::size_t i = 0; i < kSpanWidth; ++i) {
    sum.red[i] = sum.green[i] = sum.blue[i] = 0;
    sum.time[i] = now.time;
    likeness[i] = 1;
  }
  const float per_noise = look_ahead.per_noise;
  for (const FuturePixels later : look_ahead.later) {
    std::int32_t any_stays = 0;
    for (std::size_t i = 0; i < kSpanWidth; ++i) {
      const auto change = [&](unsigned channel) __attribute__((always_inline)) {
        return channel_of(later.pixels[i], channel) - channel_of(now.pixels[i], channel);
      };
      const ToneParts moved = to_parts(change(0), change(1), change(2));
      const float like = 1 - distance_between(moved, {0, 0, 0}, 1) * per_noise;
      const float lower = like < likeness[i] ? like : likeness[i];
      const float left = likeness[i] = lower > 0 ? lower : 0;
      const float share = left * later.time;
      any_stays |= std::bit_cast<std::int32_t>(left);
      sum.time[i] += share;
      sum.red[i] += change(0) * share;
      sum.green[i] += change(1) * share;
      sum.blue[i] += change(2) * share;
    }
    // Where things move, a span soon has no pixel left that stays.
    if (any_stays == 0) break;
  }
}

HWY_INLINE void weigh(Goal* HWY_RESTRICT to, const Pixel* pixels, const Stay& stay,
                      const LumaRows& rows, float luma_masking) {
  for (std::size_t i = 0; i < kSpanWidth; ++i) {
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
    const float luma = rough_exp(-luma_masking * masking) + kSmoothWeight * smoothness;
    const float hue = kHueWeight * (rough_exp(-kHueMasking * masking) + kSmoothWeight * smoothness);
    const float per_time = 1 / stay.time[i];
    to[i].color = Goal::pack(channel_of(pixels[i], 0) + stay.red[i] * per_time,
                             channel_of(pixels[i], 1) + stay.green[i] * per_time,
                             channel_of(pixels[i], 2) + stay.blue[i] * per_time);
    to[i].sensitivity = {rough_exp(kStayPower * rough_log(stay.time[i])) * luma, hue / luma,
                         smoothness};
  }
}

HWY_INLINE void make_goals(Goal* to, const LookAhead& look_ahead, const LumaRows& lumas,
                           float luma_masking) {
  const LumaRows rows = lumas;
  Stay stay;
  foresee(stay, look_ahead);
  weigh(to, look_ahead.now.pixels, stay, rows, luma_masking);
}

HWY_INLINE void price_canvas(float* HWY_RESTRICT to, AreaErrors& HWY_RESTRICT area,
                             const Goal* goals, const Pixel* source, const Pixel* shown,
                             std::size_t count) {
  constexpr float kMustDraw = std::numeric_limits<float>::infinity();
  for (std::size_t i = 0; i < count; ++i) {
    const Goal& goal = goals[i];
    const ToneParts want = goal.parts();
    const ToneParts got = to_parts(shown[i]);
    const float if_shown = goal.sensitivity.is_free() ? 1 - kAreaRetention : 0;
    const float share = shown[i] == kTransparent ? 0 : if_shown;
    const auto take_in = [share](float& mean, float error) __attribute__((always_inline)) {
      return mean = mean * kAreaRetention + error * share;
    };
    const ToneParts mean{take_in(area.luma[i], want.luma - got.luma),
                         take_in(area.red_green[i], want.red_green - got.red_green),
                         take_in(area.blue_yellow[i], want.blue_yellow - got.blue_yellow)};
    const float hue = goal.sensitivity.hue();
    const float cost =
        goal.sensitivity.cost(distance_between(want, got, hue) +
                              kAreaWeight * distance_between(mean, {0, 0, 0}, kAreaHue * hue));
    const float if_free = shown[i] == kTransparent ? kMustDraw : cost;
    const float if_wrong = goal.sensitivity.is_free() ? if_free : kMustDraw;
    to[i] = shown[i] == source[i] ? 0 : if_wrong;
  }
}

/// Halving keeps the order of the sums the same for any width of vector.
HWY_INLINE CostSummary summarize(const float* costs) {
  constexpr std::size_t kQuarter = kSpanWidth / 4;
  std::array<float, kQuarter> most;
  std::array<float, kQuarter> sum;
  for (std::size_t i = 0; i < kQuarter; ++i) {
    const float* const at = costs + i;
    most[i] = std::max(std::max(at[0], at[kQuarter]), std::max(at[2 * kQuarter], at[3 * kQuarter]));
    sum[i] = (at[0] + at[kQuarter]) + (at[2 * kQuarter] + at[3 * kQuarter]);
  }
#pragma GCC unroll 4
  for (std::size_t half = kQuarter / 2; half > 0; half /= 2) {
    for (std::size_t i = 0; i < half; ++i) {
      most[i] = std::max(most[i], most[i + half]);
      sum[i] += sum[i + half];
    }
  }
  return {most[0], sum[0]};
}

constexpr GoalKernels kGoalKernels{to_luma, make_goals, price_canvas, summarize};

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

void make_goals(Goal* to, const LookAhead& look_ahead, const LumaRows& lumas, float luma_masking) {
  plain::make_goals(to, look_ahead, lumas, luma_masking);
}

void price_canvas(float* to, AreaErrors& area, const Goal* goals, const Pixel* source,
                  const Pixel* shown, std::size_t count) {
  plain::price_canvas(to, area, goals, source, shown, count);
}

CostSummary summarize(const float* costs) { return plain::summarize(costs); }

constexpr GoalKernels kGoalKernels{to_luma, make_goals, price_canvas, summarize};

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
