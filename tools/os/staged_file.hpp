// The two ways in which a system takes an output: as a new file, or as a stream.
#pragma once

#include <optional>
#include <string>

#include "os/file.hpp"
#include "os/temporary_name.hpp"

namespace gifwright::tools {

/// Whether an output path is a device, a pipe, or a descriptor such as "-" or /dev/fd/3.
bool is_stream(const std::string& path);
File open_stream(const std::string& path, const std::string& name);
/// Even by a link that leads nowhere.
bool is_taken(const std::string& path);
/// Gives a file the name of another in the same folder, in one step.
void move_over(const std::string& from, const std::string& to);

/// A new file that takes a path's place in one step. Until then even a kill leaves nothing behind,
/// where the file system allows. A file that it replaces hands on its attributes, and a symbolic
/// link stays one.
class StagedFile {
 public:
  explicit StagedFile(const std::string& path);

  [[nodiscard]] const File& file() const { return file_; }
  void set_modified(timespec time) const;
  /// Throws if not all was written. A `durable` file is on the disk then, as its name will be.
  void finish(bool durable);
  /// Has put_in_place() use this path, in the same folder. The attributes stay those of the first.
  void divert_to(std::string path) { target_ = std::move(path); }
  /// False if the path is taken, and `replace` is not set.
  [[nodiscard]] bool put_in_place(bool replace);

 private:
  std::string name_;
  std::string target_;  // The path with its links followed.
  std::optional<TemporaryName> temporary_;
  File file_;
  bool is_durable_ = false;
};

}  // namespace gifwright::tools
