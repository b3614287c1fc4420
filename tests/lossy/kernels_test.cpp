#include "lossy/goal_kernels.hpp"

#include "lossy/cost_kernels.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

std::vector<Goal> goals_for(const GoalKernels& kernels, const Pixels& now, const Pixels& then) {
  std::vector<float> lumas(now.size());
  float* const luma = lumas.data();
  kernels.to_luma(luma, now.data(), now.size());
  const std::array later{Sight{then.data(), 1.5F}, Sight{now.data(), 2}};
  std::vector<Goal> goals(then.size());
  kernels.make_goals(goals.data(), {{now.data(), 1}, later, 1e-4F},
                     {luma, luma + 1, luma + 2, luma + 3, luma + 4}, goals.size());
  return goals;
}

}  // namespace

TEST_CASE("the goal kernels equal their plain twins") {
  compare_twins(goal_kernels, [](const GoalKernels& plain, const GoalKernels& vector,
                                 Random& random, std::size_t count) {
    const Pixels now = random_row(random, count + 8);
    const Pixels then = random_row(random, count);
    const auto results = [&](const GoalKernels& kernels) {
      const std::vector<Goal> goals = goals_for(kernels, now, then);
      std::vector<float> costs(count);
      kernels.price_canvas(costs.data(), goals.data(), now.data(), then.data(), count);
      std::vector<std::array<std::uint32_t, 4>> bits(count);
      for (std::size_t i = 0; i < count; ++i)
        bits[i] = std::bit_cast<std::array<std::uint32_t, 4>>(goals[i]);
      return std::pair(bits, costs);
    };
    CHECK(results(plain) == results(vector));
  });
}

TEST_CASE("the cost kernels equal their plain twins") {
  compare_twins(cost_kernels, [](const CostKernels& plain, const CostKernels& vector,
                                 Random& random, std::size_t count) {
    const std::size_t size = count % Batch::kMaxSize + 1;
    const Pixels canvas = random_row(random, size);
    const std::vector<Goal> goals = goals_for(goal_kernels(), random_row(random, size + 8), canvas);
    std::vector<float> planes(3 * kPlaneSize);
    for (float& value : planes) value = static_cast<float>(random.below(25500)) / 100;
    const Batch batch{goals.data(),
                      canvas.data(),
                      planes.data(),
                      Tone{0.1F, 0.2F, 0.3F, 0},
                      Tone{0.3F, 0.1F, 0, 0},
                      -1,
                      size};
    const auto results = [&](const CostKernels& kernels) {
      Wishes wishes{};
      kernels.wish(wishes, batch);
      WindowCosts window{};
      kernels.price(window, &planes[size], wishes, size - 1, 5000);
      return std::tuple(wishes.luma, wishes.red_green, wishes.blue_yellow, wishes.keep_cost,
                        wishes.shown, window.costs, window.least, window.close);
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
