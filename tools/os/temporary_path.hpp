#pragma once

#include "os/file.hpp"
#include "os/temporary_name.hpp"

namespace gifwright::tools {

/// The path of an empty file that a child can write, for as long as this object lives. Where the
/// system allows, the file is in no folder, so that even a kill leaves nothing behind.
class TemporaryPath {
 public:
  TemporaryPath() : file_(File::scratch()), path_(file_.path_for_children().value_or("")) {
    if (!path_.empty()) return;
    static_cast<void>(File::temporary(path_));
    name_.emplace(path_);
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  File file_;
  std::string path_;
  std::optional<TemporaryName> name_;
};

}  // namespace gifwright::tools
