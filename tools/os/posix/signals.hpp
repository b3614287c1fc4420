#pragma once

#include <sys/types.h>

namespace gifwright::tools {

/// Makes a closed pipe and a file size limit show as errors of write(), and makes Ctrl-C, SIGTERM
/// and SIGHUP remove the temporary files and end the children before they end the program.
void handle_signals();

/// A child that those signals kill and wait for, while this object lives.
class WatchedChild {
 public:
  explicit WatchedChild(pid_t id);
  WatchedChild(const WatchedChild&) = delete;
  WatchedChild& operator=(const WatchedChild&) = delete;
  ~WatchedChild();

 private:
  pid_t id_;
};

}  // namespace gifwright::tools
