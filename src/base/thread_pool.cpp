#include "base/thread_pool.hpp"

#include <atomic>
#include <chrono>
#include <system_error>
#include <utility>

namespace gifwright {
namespace {

/// Waking a thread takes about as long as many tasks do, and a frame has a dozen rounds of them. An
/// idle thread that polls for this long is still awake for most of the next rounds. Each wait may
/// waste that much processor time. bench/thread_model.py has the same figure.
constexpr std::chrono::microseconds kPollingTime{100};

}  // namespace

/// It may return early, so the caller checks its condition again.
void ThreadPool::Signal::await(std::unique_lock<std::mutex>& lock) {
  if constexpr (kMaxThreads == 1) return;
  const unsigned before = times_given;
  ++pollers;
  lock.unlock();
  const auto end = std::chrono::steady_clock::now() + kPollingTime;
  while (!(times_given != before && lock.try_lock()) && std::chrono::steady_clock::now() < end) {
  }
  if (!lock.owns_lock()) lock.lock();
  --pollers;
  if (times_given == before) sleepers.wait(lock);
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    ++for_workers_.times_given;
  }
  for_workers_.sleepers.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (threads_ == 1 || count < 2) {
    for (std::size_t i = 0; i < count; ++i) work(i);
    return;
  }
  std::atomic<std::size_t> next = 1;
  Task rest(*this, [&] { work(next++); });
  enqueue(rest, count - 1);
  work(0);
  rest.wait();
}

/// It wakes no more threads than there is work for.
void ThreadPool::enqueue(Task& task, std::size_t runs) {
  std::unique_lock lock(mutex_);
  (last_ ? last_->next_ : first_) = &task;
  last_ = &task;
  task.queued_runs_ = runs;
  queued_runs_ += runs;
  if (threads_ == 1 || kMaxThreads == 1) return;
  const std::size_t wanted = std::min(queued_runs_, free_workers_);
  const std::size_t to_wake = std::min(runs, wanted - std::min(wanted, for_workers_.pollers));
  hire();
  const bool lacks_workers = queued_runs_ > free_workers_;
  ++for_workers_.times_given;
  if (lacks_workers) ++for_waiters_.times_given;
  lock.unlock();
  for (std::size_t i = 0; i < to_wake; ++i) for_workers_.sleepers.notify_one();
  if (lacks_workers) for_waiters_.sleepers.notify_all();
}

/// Threads are started only as they are needed.
void ThreadPool::hire() {
  try {
    for (; queued_runs_ > free_workers_ && workers_.size() + 1 < threads_; ++free_workers_) {
      workers_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    // The system has no thread to spare. The work gets done by those who wait for it.
  }
}

void ThreadPool::dequeue(Task& task, std::size_t runs) {
  queued_runs_ -= runs;
  task.queued_runs_ -= runs;
  if (runs == 0 || task.queued_runs_ > 0) return;
  Task* before = nullptr;
  for (Task* other = first_; other != &task; other = other->next_) before = other;
  (before ? before->next_ : first_) = std::exchange(task.next_, nullptr);
  if (last_ == &task) last_ = before;
}

/// Another task could keep a waiter long after its own is done, so it takes one only if no worker
/// is free for that.
ThreadPool::Task* ThreadPool::task_to_help_with() const {
  Task* task = queued_runs_ > free_workers_ ? first_ : nullptr;
  while (task && task->kind_ == Task::Kind::stage) task = task->next_;
  return task;
}

void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    if (first_) {
      --free_workers_;
      run(*first_, lock);
      ++free_workers_;
    } else {
      for_workers_.await(lock);
    }
  }
}

void ThreadPool::run(Task& task, std::unique_lock<std::mutex>& lock) {
  dequeue(task, 1);
  ++task.active_runs_;
  lock.unlock();
  try {
    task.work_();
    lock.lock();
  } catch (...) {
    lock.lock();
    task.thrown_ = std::current_exception();
    dequeue(task, task.queued_runs_);
  }
  if (--task.active_runs_ + task.queued_runs_ > 0) return;
  ++for_waiters_.times_given;
  for_waiters_.sleepers.notify_all();
}

ThreadPool::Task::~Task() {
  std::unique_lock lock(pool_.mutex_);
  pool_.dequeue(*this, queued_runs_);
  while (active_runs_ > 0) pool_.for_waiters_.await(lock);
}

void ThreadPool::Task::start() { pool_.enqueue(*this, 1); }

void ThreadPool::Task::wait() {
  std::unique_lock lock(pool_.mutex_);
  while (queued_runs_ + active_runs_ > 0) {
    if (Task* task = queued_runs_ > 0 ? this : pool_.task_to_help_with()) {
      pool_.run(*task, lock);
    } else {
      pool_.for_waiters_.await(lock);
    }
  }
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
}

}  // namespace gifwright
