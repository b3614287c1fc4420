#include "lossy/goal_kernels.hpp"

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("the goal kernels equal their plain twins") {
  compare_twins(goal_kernels, [](const GoalKernels& plain, const GoalKernels& vector,
                                 Random& random, std::size_t count) {
    const Pixels now = random_row(random, count + 8);
    const Pixels then = random_row(random, count);
    const auto results = [&](const GoalKernels& kernels) {
      std::vector planes(6, std::vector<float>(count + 8, 1));
      const Outlook outlook{{planes[0].data(), planes[1].data(), planes[2].data()},
                            planes[3].data(),
                            planes[4].data()};
      float* luma = planes[5].data();
      kernels.to_luma(luma, now.data(), now.size());
      kernels.foresee(outlook, now.data(), then.data(), 1.5F, 1e-4F, count);
      std::vector<Sensitivity> sensitivities(count);
      kernels.weigh(sensitivities.data(), {luma, luma + 1, luma + 2, luma + 3, luma + 4},
                    outlook.time, count);
      return std::pair(planes, sensitivities);
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
