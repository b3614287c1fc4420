#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace gifwright {

/// Runs tasks on up to `threads` threads, of which the caller's is one: whoever waits for a task
/// works on the queue meanwhile. So a pool of one starts no thread. A task may start tasks of its
/// own, and wait for those.
///
/// bench/traced_pool.cpp is a second implementation, which records the tasks for a model of more
/// cores.
class ThreadPool {
 public:
  class Task;

#ifdef __EMSCRIPTEN__
  static constexpr unsigned kMaxThreads = 1;
#else
  /// Each thread holds frames and tables of its own, and no job here feeds more than this many.
  static constexpr unsigned kMaxThreads = 64;
#endif

  explicit ThreadPool(unsigned threads) : threads_(std::clamp(threads, 1U, kMaxThreads)) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  [[nodiscard]] unsigned threads() const { return threads_; }

  /// Calls `work` for 0 to count - 1, and returns when all calls are done. They begin in about that
  /// order, so the longest should come first.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& work);

 private:
  /// What idle threads wait for. They poll it for a moment before they sleep.
  struct Signal {
    void await(std::unique_lock<std::mutex>& lock);

    std::condition_variable sleepers;
    std::atomic<unsigned> times_given = 0;  ///< It changes only under the pool's lock.
    std::size_t pollers = 0;
  };

  void enqueue(Task& task, std::size_t runs);
  void hire();
  void dequeue(Task& task, std::size_t runs);
  [[nodiscard]] Task* task_to_help_with() const;
  void serve();
  void run(Task& task, std::unique_lock<std::mutex>& lock);

  unsigned threads_;
  std::mutex mutex_;
  Signal for_workers_;     // Tells that there is work.
  Signal for_waiters_;     // Tells that a task is done, or that workers are lacking.
  Task* first_ = nullptr;  // The queue links the tasks themselves, so it allocates nothing.
  Task* last_ = nullptr;
  std::size_t queued_runs_ = 0;
  std::size_t free_workers_ = 0;
  bool closing_ = false;
  std::vector<std::thread> workers_;
};

/// A piece of work that can be started again and again. Declare it after what the work uses: its
/// destructor withdraws the work, or waits for it.
class ThreadPool::Task {
 public:
  enum class Kind : std::uint8_t {
    plain,
    /// It may also wait for tasks that its earlier runs have started. A thread that waits for some
    /// other task never takes it, since that thread may be in the middle of one of those.
    stage,
  };

  Task(ThreadPool& pool, std::function<void()> work, Kind kind = Kind::plain)
      : pool_(pool), work_(std::move(work)), kind_(kind) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  ~Task();

  void start();
  /// Returns once the work is done, or if none was started. Throws what the work threw.
  void wait();

 private:
  friend ThreadPool;

  ThreadPool& pool_;
  std::function<void()> work_;
  Kind kind_;
  std::size_t queued_runs_ = 0;  // Only for_each() runs a task more than once at a time.
  std::size_t active_runs_ = 0;
  Task* next_ = nullptr;
  std::exception_ptr thrown_;
};

/// Large scratch objects for tasks to borrow, so that there are only as many as run at once.
template <class T>
class Spares {
 public:
  /// An object that `work` leaves by an exception is not lent again.
  template <class Work>
  void with(const Work& work) {
    std::unique_ptr<T> spare = take();
    work(*spare);
    const std::lock_guard lock(mutex_);
    spares_.push_back(std::move(spare));
  }

  /// Frees them all. None may be lent at the time.
  void clear() { spares_.clear(); }

 private:
  std::unique_ptr<T> take() {
    const std::lock_guard lock(mutex_);
    if (spares_.empty()) return std::make_unique<T>();
    std::unique_ptr<T> spare = std::move(spares_.back());
    spares_.pop_back();
    return spare;
  }

  std::mutex mutex_;
  std::vector<std::unique_ptr<T>> spares_;
};

}  // namespace gifwright
