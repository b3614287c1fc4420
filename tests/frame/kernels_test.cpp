#include "frame/kernels.hpp"

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("the difference kernels equal their plain twins") {
  compare_twins(frame_kernels, [](const FrameKernels& plain, const FrameKernels& vector,
                                  Random& random, std::size_t count) {
    const Pixels before = random_row(random, count);
    Pixels after = count % 3 == 0 ? random_row(random, count) : before;
    for (int i = 0; i < 2 && count > 0; ++i) {
      after[random.below(count)] = random.one_in(2) ? kRed : kTransparent;
    }
    const auto results = [&](const FrameKernels& kernels) {
      std::array rows{before, before};
      kernels.mark_unchanged(rows[0].data(), before.data(), after.data(), count);
      rows[1].resize(kernels.collect_new(rows[1].data(), before.data(), after.data(), count));
      return std::tuple(rows, kernels.differing(before.data(), after.data(), count),
                        kernels.vanishing(before.data(), after.data(), count));
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
