#pragma once

#include <string>

namespace gifwright::tools {

/// A path that is removed when this object goes, or when the program is asked to end, as by Ctrl-C.
class TemporaryName {
 public:
  explicit TemporaryName(std::string path);
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  [[nodiscard]] const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

}  // namespace gifwright::tools
