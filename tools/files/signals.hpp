#pragma once

#include <string>

namespace gifwright::tools {

/// Makes a closed pipe and a file size limit show as errors of write(), and makes Ctrl-C, SIGTERM
/// and SIGHUP remove the temporary files before they end the program.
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
  std::size_t slot_ = 0;
};

}  // namespace gifwright::tools
