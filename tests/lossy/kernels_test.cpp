#include "lossy/goal_kernels.hpp"

#include "lossy/cost_kernels.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

/// Of one span.
std::vector<Goal> random_goals(const GoalKernels& kernels, Random random) {
  const Pixels now = random_row(random, kSpanWidth + 8);
  const Pixels then = random_row(random, kSpanWidth);
  std::vector<float> lumas(now.size());
  float* const luma = lumas.data();
  kernels.to_luma(luma, now.data(), now.size());
  const std::array later{FuturePixels{then.data(), 1.5F}, FuturePixels{now.data(), 2}};
  std::vector<Goal> goals(kSpanWidth);
  kernels.make_goals(goals.data(), {{now.data(), 1}, later, 1e-4F},
                     {luma, luma + 1, luma + 2, luma + 3, luma + 4}, 0.6F);
  return goals;
}

}  // namespace

TEST_CASE("the goal kernels equal their plain twins") {
  compare_twins(goal_kernels, [](const GoalKernels& plain, const GoalKernels& vector,
                                 Random& random, std::size_t count) {
    const Pixels source = random_row(random, kSpanWidth);
    const Pixels shown = random_row(random, kSpanWidth);
    const auto results = [&](const GoalKernels& kernels) {
      const std::vector<Goal> goals = random_goals(kernels, random);
      std::vector<float> costs(kSpanWidth);
      AreaErrors area{};
      kernels.price_canvas(costs.data(), area, goals.data(), shown.data(), source.data(),
                           kSpanWidth);
      kernels.price_canvas(costs.data(), area, goals.data(), source.data(), shown.data(),
                           count % (kSpanWidth + 1));
      std::vector<std::uint64_t> bits(kSpanWidth);
      for (std::size_t i = 0; i < kSpanWidth; ++i) bits[i] = std::bit_cast<std::uint64_t>(goals[i]);
      const CostSummary summary = kernels.summarize(costs.data());
      return std::tuple(bits, costs, area.luma, area.red_green, area.blue_yellow, summary.most,
                        summary.sum);
    };
    CHECK(results(plain) == results(vector));
  });
}

TEST_CASE("the cost kernels equal their plain twins") {
  compare_twins(cost_kernels, [](const CostKernels& plain, const CostKernels& vector,
                                 Random& random, std::size_t count) {
    const std::size_t size = count % kSpanWidth + 1;
    const Pixels canvas = random_row(random, size);
    const std::vector<Goal> goals = random_goals(goal_kernels(), random);
    std::vector<float> planes(3 * kPlaneSize);
    for (float& value : planes) value = static_cast<float>(random.below(25500)) / 100;
    const Batch batch{goals.data(),
                      canvas.data(),
                      planes.data(),
                      Tone{0.1F, 0.2F, 0.3F, 0},
                      Tone{0.3F, 0.1F, 0, 0},
                      0.5F,
                      -1,
                      size};
    const auto results = [&](const CostKernels& kernels) {
      Targets targets{};
      kernels.aim(targets, batch);
      WindowCosts window{};
      kernels.price(window, &planes[size], targets, size - 1, 5000);
      return std::tuple(targets.luma, targets.red_green, targets.blue_yellow, targets.keep_cost,
                        targets.goal, targets.shown, window.costs, window.least, window.close);
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
