// A ThreadPool that runs each task as soon as it is started, on the one thread, and records the
// processor time between all starts and waits. It is linked in place of the library's pool, and
// thread_model.py plays its record on any number of cores. The record goes to the file that the
// variable TASK_TRACE names, and has these lines:
//
//   work NANOSECONDS
//   start TASK NAME   Its runs follow, each from "run" to "end". A stage has "stage" for "start".
//   wait TASK
//   children NANOSECONDS   The processor time of ffmpeg and ffprobe.

#include <cxxabi.h>
#include <sys/resource.h>

#include <chrono>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <map>
#include <string>
#include <typeindex>
#include <utility>

#include "base/thread_pool.hpp"

namespace gifwright {
namespace {

std::chrono::nanoseconds thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

std::chrono::nanoseconds children_time() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return std::chrono::seconds(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         std::chrono::microseconds(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

class TaskTrace {
 public:
  TaskTrace() {
    if (const char* path = std::getenv("TASK_TRACE")) file_.open(path);
  }
  TaskTrace(const TaskTrace&) = delete;
  TaskTrace& operator=(const TaskTrace&) = delete;
  ~TaskTrace() { note("children", children_time().count()); }

  /// The time that this takes is not counted.
  void note(const char* event, const auto&... details) {
    file_ << "work " << (thread_time() - since_).count() << '\n' << event;
    ((file_ << ' ' << details), ...);
    file_ << '\n';
    since_ = thread_time();
  }

  /// The type of a lambda names the function that it stands in.
  const std::string& name_of(const std::type_info& work) {
    std::string& name = names_[work];
    if (name.empty()) {
      const std::unique_ptr<char, decltype(&std::free)> plain(
          abi::__cxa_demangle(work.name(), nullptr, nullptr, nullptr), &std::free);
      name = plain ? plain.get() : work.name();
    }
    return name;
  }

 private:
  std::ofstream file_;
  std::chrono::nanoseconds since_{};
  std::map<std::type_index, std::string> names_;
};

TaskTrace trace;

/// Returns what the work has thrown.
std::exception_ptr record_run(const std::function<void()>& work) {
  std::exception_ptr thrown;
  trace.note("run");
  try {
    work();
  } catch (...) {
    thrown = std::current_exception();
  }
  trace.note("end");
  return thrown;
}

}  // namespace

ThreadPool::~ThreadPool() = default;

void ThreadPool::for_each(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count < 2) return count == 1 ? work(0) : void();
  std::exception_ptr thrown;
  trace.note("start", &thrown, trace.name_of(work.target_type()));
  for (std::size_t i = 0; i < count && !thrown; ++i) thrown = record_run([&] { work(i); });
  trace.note("wait", &thrown);
  if (thrown) std::rethrow_exception(thrown);
}

ThreadPool::Task::~Task() {
  if (active_runs_ > 0) trace.note("wait", this);
}

void ThreadPool::Task::start() {
  trace.note(kind_ == Kind::stage ? "stage" : "start", this, trace.name_of(work_.target_type()));
  active_runs_ = 1;
  thrown_ = record_run(work_);
}

void ThreadPool::Task::wait() {
  if (std::exchange(active_runs_, 0) > 0) trace.note("wait", this);
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
}

}  // namespace gifwright
