#include "os/windows/signals.hpp"

#include <mutex>
#include <set>

#include "os/temporary_name.hpp"

namespace gifwright::tools {
namespace {

/// The handler runs on a thread of its own, and keeps the lock to the end. So no other thread makes
/// a file meanwhile, or tells of a child's death as a failure.
struct Leftovers {
  std::mutex mutex;
  std::set<const WatchedChild*> children;
  std::set<const TemporaryName*> names;
} leftovers;

void remove_named(const TemporaryName& name) { DeleteFileW(system_path(name.path()).c_str()); }

BOOL WINAPI remove_and_end(DWORD) {
  const std::lock_guard lock(leftovers.mutex);
  for (const WatchedChild* child : leftovers.children) child->end();
  for (const TemporaryName* name : leftovers.names) remove_named(*name);
  return TerminateProcess(GetCurrentProcess(), CONTROL_C_EXIT);
}

}  // namespace

void handle_signals() { SetConsoleCtrlHandler(remove_and_end, TRUE); }

TemporaryName::TemporaryName(std::string path) : path_(std::move(path)) {
  const std::lock_guard lock(leftovers.mutex);
  leftovers.names.insert(this);
}

TemporaryName::~TemporaryName() {
  remove_named(*this);
  const std::lock_guard lock(leftovers.mutex);
  leftovers.names.erase(this);
}

WatchedChild::WatchedChild(Handle process)
    : process_(std::move(process)), job_(CreateJobObjectW(nullptr, nullptr)) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags =
      JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
  SetInformationJobObject(job_.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job_.get(), process_.get());
  const std::lock_guard lock(leftovers.mutex);
  leftovers.children.insert(this);
}

WatchedChild::~WatchedChild() {
  end();
  const std::lock_guard lock(leftovers.mutex);
  leftovers.children.erase(this);
}

void WatchedChild::end() const {
  TerminateJobObject(job_.get(), 1);
  TerminateProcess(process(), 1);  // A sandbox may have kept it out of the job.
  WaitForSingleObject(process(), INFINITE);
}

}  // namespace gifwright::tools
