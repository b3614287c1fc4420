#include "os/posix/signals.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <type_traits>

#include "os/temporary_name.hpp"

namespace gifwright::tools {
namespace {

/// More than there can be threads, each of which has one output open, and one child.
template <class Value>
using Slots = std::array<std::atomic<Value>, 2048>;

Slots<const char*> temporaries;
Slots<pid_t> children;
std::atomic<bool> is_ending;

/// Puts `value` in the first slot that holds `old`. A free slot holds zero.
template <class Value>
void replace_slot(Slots<Value>& slots, std::type_identity_t<Value> old,
                  std::type_identity_t<Value> value) {
  for (std::size_t slot = 0;; slot = (slot + 1) % slots.size()) {
    if (Value expected = old; slots[slot].compare_exchange_strong(expected, value)) return;
  }
}

extern "C" void remove_and_end(int signal) {
  is_ending = true;
  for (const std::atomic<const char*>& slot : temporaries) {
    if (const char* path = slot) unlink(path);
  }
  for (const std::atomic<pid_t>& slot : children) {
    if (const pid_t id = slot; id != 0 && kill(id, SIGKILL) == 0) waitpid(id, nullptr, 0);
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

}  // namespace

void handle_signals() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(signal, remove_and_end) == SIG_IGN) {
      static_cast<void>(std::signal(signal, SIG_IGN));
    }
  }
}

TemporaryName::TemporaryName(std::string path) : path_(std::move(path)) {
  replace_slot(temporaries, nullptr, path_.c_str());
  while (is_ending) pause();  // The handler may have passed this slot, so no file must be made.
}

TemporaryName::~TemporaryName() {
  unlink(path());
  replace_slot(temporaries, path(), nullptr);
  while (is_ending) pause();  // The handler may be reading the path.
}

WatchedChild::WatchedChild(pid_t id) : id_(id) { replace_slot(children, 0, id); }

WatchedChild::~WatchedChild() {
  replace_slot(children, id_, 0);
  while (is_ending) pause();  // The handler has killed it, which is no failure to tell of.
}

}  // namespace gifwright::tools
