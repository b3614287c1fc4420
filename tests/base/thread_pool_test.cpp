#include "base/thread_pool.hpp"

#include <atomic>

#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("threads: every index is worked on once, also from within other work") {
  ThreadPool pool(4);
  std::array<std::atomic<int>, 100> visits{};
  pool.for_each(
      10, [&](std::size_t i) { pool.for_each(10, [&](std::size_t j) { ++visits[10 * i + j]; }); });
  CHECK(std::ranges::all_of(visits, [](int count) { return count == 1; }));
}

TEST_CASE("threads: an exception reaches whoever waits") {
  ThreadPool pool(3);
  const auto work = [](std::size_t i) {
    if (i == 17) throw std::range_error("17");
  };
  CHECK_THROWS_AS(pool.for_each(50, work), std::range_error);
}

TEST_CASE("a pool of one works on the caller's thread") {
  ThreadPool pool(1);
  pool.for_each(5, [caller = std::this_thread::get_id()](std::size_t) {
    CHECK(std::this_thread::get_id() == caller);
  });
}

}  // namespace gifwright::test
