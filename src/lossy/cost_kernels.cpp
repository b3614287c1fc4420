#include "lossy/cost_kernels.hpp"

#include <limits>

#include "base/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lossy/cost_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GW_COST_PLAIN_KERNELS
#define GW_COST_PLAIN_KERNELS
namespace gifwright::plain {
namespace {

/// The compiler makes vector code of this, for each target that it is inlined under.
HWY_INLINE void aim(Targets& HWY_RESTRICT to, const Batch& from) {
  constexpr float kNoChoice = std::numeric_limits<float>::infinity();
  const Batch batch = from;
  const Tone pull_range = batch.pull_on_slopes - batch.pull_in_texture;
  for (std::size_t i = 0; i < batch.size; ++i) {
    const Goal& goal = batch.goals[i];
    const auto pull = [&](std::size_t lane) __attribute__((always_inline)) {
      return batch.errors[4 * i + lane] *
             (batch.pull_in_texture[lane] + pull_range[lane] * goal.sensitivity.smoothness());
    };
    const ToneParts own = goal.parts();
    const ToneParts want{own.luma + batch.luma_offset + pull(0), own.red_green + pull(1),
                         own.blue_yellow + pull(2)};
    const ToneParts shown = to_parts(batch.canvas[i]);
    const float cost = goal.sensitivity.cost(distance_between(want, shown, goal.sensitivity.hue()));
    to.luma[i] = want.luma;
    to.red_green[i] = want.red_green;
    to.blue_yellow[i] = want.blue_yellow;
    to.weight[i] = goal.sensitivity.weight();
    to.hue[i] = goal.sensitivity.hue();
    to.keep_cost[i] = batch.canvas[i] == kTransparent ? kNoChoice : cost + batch.keep_surcharge;
    to.goal[4 * i] = own.luma;
    to.goal[4 * i + 1] = own.red_green;
    to.goal[4 * i + 2] = own.blue_yellow;
    to.goal[4 * i + 3] = 0;
    to.shown[4 * i] = shown.luma;
    to.shown[4 * i + 1] = shown.red_green;
    to.shown[4 * i + 2] = shown.blue_yellow;
    to.shown[4 * i + 3] = 0;
  }
}

void price(WindowCosts& to, const float* planes, const Targets& targets, std::size_t pixel,
           float reach) {
  to.least = targets.keep_cost[pixel];
  for (std::size_t i = 0; i < kWindow; ++i) {
    const Tone color{planes[i], planes[kPlaneSize + i], planes[2 * kPlaneSize + i], 0};
    const float distance = squared(color - targets.tone(pixel), targets.hue[pixel]);
    to.costs[i] = distance * (targets.weight[pixel] + Sensitivity::kFarWeight * distance);
    to.least = std::min(to.least, to.costs[i]);
  }
  to.close = 0;
  for (std::size_t i = 0; i < kWindow; ++i) {
    to.close |= std::uint32_t{to.costs[i] <= to.least + reach} << i;
  }
}

constexpr CostKernels kCostKernels{aim, price};

}  // namespace
}  // namespace gifwright::plain
#endif

HWY_BEFORE_NAMESPACE();
namespace gifwright::HWY_NAMESPACE {
#if GW_VECTOR_PASS
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kFloats;
constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

HWY_INLINE std::uint32_t bits_of(hn::Mask<decltype(kFloats)> mask) {
#if HWY_TARGET == HWY_WASM
  // Highway 1.0 goes through memory, lane by lane.
  return wasm_i32x4_bitmask(mask.raw);
#else
  std::uint8_t bits[8];
  hn::StoreMaskBits(kFloats, mask, bits);
  return bits[0];
#endif
}

void aim(Targets& to, const Batch& batch) { plain::aim(to, batch); }

void price(WindowCosts& to, const float* planes, const Targets& targets, std::size_t pixel,
           float reach) {
  const auto want_luma = hn::Set(kFloats, targets.luma[pixel]);
  const auto want_red = hn::Set(kFloats, targets.red_green[pixel]);
  const auto want_blue = hn::Set(kFloats, targets.blue_yellow[pixel]);
  const auto hue = hn::Set(kFloats, targets.hue[pixel]);
  const auto weight = hn::Set(kFloats, targets.weight[pixel]);
  const auto far_weight = hn::Set(kFloats, Sensitivity::kFarWeight);
  hn::Vec<decltype(kFloats)> costs[kWindow / kLanes];
  auto least = hn::Set(kFloats, targets.keep_cost[pixel]);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kWindow; i += kLanes) {
    const float* const at = planes + i;
    const auto luma = hn::Sub(hn::LoadU(kFloats, at), want_luma);
    const auto red = hn::Sub(hn::LoadU(kFloats, at + kPlaneSize), want_red);
    const auto blue = hn::Sub(hn::LoadU(kFloats, at + 2 * kPlaneSize), want_blue);
    const auto hues = hn::Mul(hn::Add(hn::Mul(red, red), hn::Mul(blue, blue)), hue);
    const auto distance = hn::Add(hn::Mul(luma, luma), hues);
    const auto cost = hn::Mul(distance, hn::Add(weight, hn::Mul(far_weight, distance)));
    hn::StoreU(costs[i / kLanes] = cost, kFloats, &to.costs[i]);
    least = hn::Min(least, cost);
  }
  least = hn::MinOfLanes(kFloats, least);
  const auto limit = hn::Add(least, hn::Set(kFloats, reach));
  std::uint32_t close = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kWindow; i += kLanes) {
    close |= bits_of(hn::Le(costs[i / kLanes], limit)) << i;
  }
  to.least = hn::GetLane(least);
  to.close = close;
}

constexpr CostKernels kCostKernels{aim, price};

}  // namespace
#endif
}  // namespace gifwright::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifwright {

const CostKernels& cost_kernels(Target target) {
  return GW_KERNELS(target, kCostKernels, plain::kCostKernels);
}

}  // namespace gifwright
#endif
