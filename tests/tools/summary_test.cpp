#include "encoding/summary.hpp"

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("the summary has a rate for an animation, and a quality where one was set") {
  CHECK(tools::summarize({4, 3, 1, 100, 50}) == "4x3, 1 frame, 50 bytes");
  CHECK(tools::summarize({4, 3, 25, 2000, 50, 62.7}) ==
        "4x3, 25 frames at 12.5 fps, quality 63, 50 bytes");
  CHECK(contains(tools::summarize({4, 3, 1, 100, 50, 99.9}), "quality 99,"));
}

TEST_CASE("advice names an option that is not used up, and only for a poor or huge result") {
  const auto advice = [](std::uint64_t bytes, double quality, const EncoderOptions& options,
                         bool is_timed = true) {
    return tools::advise({800, 600, 300, 10'000, bytes, quality}, options, is_timed).value_or("");
  };
  CHECK(advice(20'000'000, 10, {}).empty());
  CHECK(contains(advice(20'000'001, 90, {}), "--max-size 8M --min-width 200"));
  CHECK(advice(30'000'000, 30, {.max_bytes = 30'000'000}).empty());
  CHECK(contains(advice(9000, 29, {.max_bytes = 9000}), "--min-width 200"));
  CHECK(contains(advice(9000, 29, {.max_bytes = 9000, .min_width = 800}), "--min-width 200"));
  CHECK(contains(advice(9000, 29, {.max_bytes = 9000, .min_width = 100}), "--fps 15"));
  CHECK(contains(advice(9000, 29, {.max_bytes = 9000, .min_width = 100}, false),
                 "a larger --max-size"));
}

}  // namespace gifwright::test
