#include "base/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <list>
#include <system_error>
#include <utility>

namespace gifwright {
namespace {

/// Each thread holds frames and tables of its own, and no job here feeds more than this many.
constexpr unsigned kMaxThreads = 64;

}  // namespace

ThreadPool::ThreadPool(unsigned threads) : threads_(std::clamp(threads, 1U, kMaxThreads)) {}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t i = next++; i < count; i = next++) work(i);
  };
  std::list<Task> helpers;
  while (helpers.size() + 1 < std::min<std::size_t>(count, threads_)) {
    helpers.emplace_back(*this, drain).start();
  }
  drain();
  for (Task& helper : helpers) helper.wait();
}

void ThreadPool::hire() {
  if (workers_.size() + 1 >= threads_) return;
  try {
    workers_.emplace_back([this] { serve(); });
  } catch (const std::system_error&) {
    // The system has no thread to spare. The work gets done by those who wait for it.
  }
}

void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    if (first_) {
      run(*first_, lock);
    } else {
      changed_.wait(lock);
    }
  }
}

void ThreadPool::unlink(Task& task) {
  Task* before = nullptr;
  for (Task* other = first_; other != &task; other = other->next_) before = other;
  (before ? before->next_ : first_) = task.next_;
  if (last_ == &task) last_ = before;
  task.next_ = nullptr;
}

void ThreadPool::run(Task& task, std::unique_lock<std::mutex>& lock) {
  unlink(task);
  task.phase_ = Task::Phase::running;
  lock.unlock();
  try {
    task.work_();
  } catch (...) {
    task.thrown_ = std::current_exception();
  }
  lock.lock();
  task.phase_ = Task::Phase::idle;
  changed_.notify_all();
}

ThreadPool::Task::~Task() {
  std::unique_lock lock(pool_.mutex_);
  if (phase_ == Phase::queued) pool_.unlink(*this);
  pool_.changed_.wait(lock, [this] { return phase_ != Phase::running; });
}

void ThreadPool::Task::start() {
  const std::lock_guard lock(pool_.mutex_);
  pool_.hire();
  (pool_.last_ ? pool_.last_->next_ : pool_.first_) = this;
  pool_.last_ = this;
  phase_ = Phase::queued;
  pool_.changed_.notify_all();
}

void ThreadPool::Task::wait() {
  std::unique_lock lock(pool_.mutex_);
  while (phase_ != Phase::idle) {
    if (Task* task = phase_ == Phase::queued ? this : pool_.first_) {
      pool_.run(*task, lock);
    } else {
      pool_.changed_.wait(lock);
    }
  }
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
}

}  // namespace gifwright
