#include "encode/kernels.hpp"

#include "encode/lossy/goal_kernels.hpp"
#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("the difference kernels equal their plain twins") {
  compare_twins(encode_kernels, [](const EncodeKernels& plain, const EncodeKernels& vector,
                                   Random& random, std::size_t count) {
    const Pixels before = random_row(random, count);
    Pixels after = count % 3 == 0 ? random_row(random, count) : before;
    for (int i = 0; i < 2 && count > 0; ++i) {
      after[random.below(count)] = random.one_in(2) ? kRed : kTransparent;
    }
    const ByteVector rgba = random.symbols(4 * count, 256);
    const auto results = [&](const EncodeKernels& kernels) {
      std::array rows{before, before, before};
      kernels.mark_unchanged(rows[0].data(), before.data(), after.data(), count);
      kernels.threshold_alpha(rows[1].data(), rgba.data(), 100, count);
      rows[2].resize(kernels.collect_new(rows[2].data(), before.data(), after.data(), count));
      return std::tuple(rows, kernels.differing(before.data(), after.data(), count),
                        kernels.vanishing(before.data(), after.data(), count));
    };
    CHECK(results(plain) == results(vector));
  });
}

TEST_CASE("the goal kernels equal their plain twins") {
  compare_twins(goal_kernels, [](const GoalKernels& plain, const GoalKernels& vector,
                                 Random& random, std::size_t count) {
    const Pixels now = random_row(random, count + 4);
    const Pixels then = random_row(random, count);
    const auto results = [&](const GoalKernels& kernels) {
      std::vector planes(7, std::vector<float>(count + 4, 1));
      const Outlook outlook{{planes[0].data(), planes[1].data(), planes[2].data()},
                            planes[3].data(),
                            planes[4].data()};
      float* luma = planes[5].data();
      kernels.to_luma(luma, now.data(), now.size());
      kernels.foresee(outlook, now.data(), then.data(), 1.5F, 1e-4F, count);
      kernels.weigh(planes[6].data(), {luma, luma + 1, luma + 2}, outlook.time, count);
      return planes;
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
