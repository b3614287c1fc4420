#include "files/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace gifwright::tools {
namespace {

/// More than there can be threads, each of which has one output open.
std::array<std::atomic<const char*>, 2048> temporaries;
std::atomic<bool> ending;

extern "C" void remove_and_end(int signal) {
  ending = true;
  for (const std::atomic<const char*>& slot : temporaries) {
    if (const char* path = slot) unlink(path);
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
  for (const char* free = nullptr;
       !temporaries[slot_].compare_exchange_strong(free, path_.c_str());) {
    free = nullptr;
    slot_ = (slot_ + 1) % temporaries.size();
  }
  while (ending) pause();  // The handler may have passed this slot, so no file must be made.
}

TemporaryName::~TemporaryName() {
  unlink(path());
  temporaries[slot_] = nullptr;
  while (ending) pause();  // The handler may be reading the path.
}

}  // namespace gifwright::tools
