#include "base/thread_pool.hpp"

#include <atomic>
#include <system_error>
#include <utility>

namespace gifwright {

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  for_workers_.notify_all();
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

/// It wakes no more threads than there is work for, and starts threads only as they are needed.
void ThreadPool::enqueue(Task& task, std::size_t runs) {
  std::unique_lock lock(mutex_);
  (last_ ? last_->next_ : first_) = &task;
  last_ = &task;
  task.queued_runs_ = runs;
  queued_runs_ += runs;
  const std::size_t sleepers = free_workers_;
  try {
    for (; queued_runs_ > free_workers_ && workers_.size() + 1 < threads_; ++free_workers_) {
      workers_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    // The system has no thread to spare. The work gets done by those who wait for it.
  }
  const bool lacks_workers = queued_runs_ > free_workers_;
  lock.unlock();
  for (std::size_t i = 0; i < std::min(runs, sleepers); ++i) for_workers_.notify_one();
  if (lacks_workers) for_waiters_.notify_all();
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
      for_workers_.wait(lock);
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
  if (--task.active_runs_ + task.queued_runs_ == 0) for_waiters_.notify_all();
}

ThreadPool::Task::~Task() {
  std::unique_lock lock(pool_.mutex_);
  pool_.dequeue(*this, queued_runs_);
  pool_.for_waiters_.wait(lock, [this] { return active_runs_ == 0; });
}

void ThreadPool::Task::start() { pool_.enqueue(*this, 1); }

void ThreadPool::Task::wait() {
  std::unique_lock lock(pool_.mutex_);
  while (queued_runs_ + active_runs_ > 0) {
    if (Task* task = queued_runs_ > 0 ? this : pool_.task_to_help_with()) {
      pool_.run(*task, lock);
    } else {
      pool_.for_waiters_.wait(lock);
    }
  }
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
}

}  // namespace gifwright
