#pragma once

#include "os/windows/win32.hpp"

namespace gifwright::tools {

/// Makes Ctrl-C, Ctrl-Break and closing the console end the children and remove the temporary files
/// before they end the program.
void handle_signals();

/// A child in a job of its own, so that it and all that it starts end with this object, and with
/// this process however that ends.
class WatchedChild {
 public:
  explicit WatchedChild(Handle process);
  WatchedChild(const WatchedChild&) = delete;
  WatchedChild& operator=(const WatchedChild&) = delete;
  ~WatchedChild();

  [[nodiscard]] HANDLE process() const { return process_.get(); }
  /// Returns when it has let go of its files.
  void end() const;

 private:
  Handle process_;
  Handle job_;
};

}  // namespace gifwright::tools
