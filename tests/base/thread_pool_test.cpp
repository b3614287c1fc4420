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

TEST_CASE("threads: a task that nobody has taken is withdrawn when it goes") {
  ThreadPool pool(1);
  int runs = 0;
  ThreadPool::Task kept(pool, [&] { runs += 1; });
  {
    ThreadPool::Task withdrawn(pool, [&] { runs += 10; });
    withdrawn.start();
    kept.start();
  }
  kept.wait();
  kept.start();
  kept.wait();
  CHECK(runs == 2);
}

TEST_CASE("threads: as many calls run at once as the pool has threads") {
  constexpr int kThreads = 6;
  ThreadPool pool(kThreads);
  // The second round has to wake the threads that the first has started.
  for (int round = 0; round < 2; ++round) {
    std::atomic<int> arrived = 0;
    pool.for_each(kThreads, [&](std::size_t) {
      for (++arrived; arrived < kThreads;) std::this_thread::yield();
    });
    CHECK(arrived == kThreads);
  }
}

TEST_CASE("threads: a stage is not run in the middle of a task that it waits for") {
  ThreadPool pool(2);
  std::atomic<int> step = 0;
  const auto await_step = [&](int wanted) {
    while (step < wanted) std::this_thread::yield();
  };
  // The worker is kept busy, so the caller runs `outer`, and waits in there while the stage is
  // first in the queue.
  ThreadPool::Task busy(pool, [&] { ++step, await_step(2); });
  ThreadPool::Task release(pool, [&] { ++step; });
  ThreadPool::Task outer(pool, [&] { busy.wait(); });
  ThreadPool::Task stage(
      pool, [&] { outer.wait(), ++step; }, ThreadPool::Task::Kind::stage);
  busy.start();
  await_step(1);
  outer.start();
  stage.start();
  release.start();
  outer.wait();
  stage.wait();
  CHECK(step == 3);
}

TEST_CASE("a pool of one works on the caller's thread") {
  ThreadPool pool(1);
  pool.for_each(5, [caller = std::this_thread::get_id()](std::size_t) {
    CHECK(std::this_thread::get_id() == caller);
  });
}

}  // namespace gifwright::test
