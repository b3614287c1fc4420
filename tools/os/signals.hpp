#pragma once

#include <sys/types.h>

#include <string>

namespace gifwright::tools {

/// Makes a closed pipe and a file size limit show as errors of write(), and makes Ctrl-C, SIGTERM
/// and SIGHUP remove the temporary files and end the children before they end the program.
void handle_signals();

/// A path that is removed when this object goes, or the program is ended by one of those signals.
class TemporaryName {
 public:
  explicit TemporaryName(std::string path);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
  std::size_t slot_;
};

/// A child that those signals kill and wait for, while this object lives.
class WatchedChild {
 public:
  explicit WatchedChild(pid_t id);
  WatchedChild(const WatchedChild&) = delete;
  WatchedChild& operator=(const WatchedChild&) = delete;
  ~WatchedChild();

 private:
  std::size_t slot_;
};

}  // namespace gifwright::tools
