#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <vector>

#include "os/errors.hpp"
#include "os/file.hpp"
#include "os/signals.hpp"

namespace gifwright::tools {

/// Tells one state of a regular file from another.
struct FileStamp {
  std::uint64_t device;
  std::uint64_t number;
  std::uint64_t size;
  std::timespec modified;
};

/// Nothing unless it is a regular file.
std::optional<FileStamp> stamp_of(const std::string& path);
/// Throws, and leaves the file, if it is no longer as it was.
void remove_unchanged(const std::string& path, const FileStamp& stamp);

/// Where one output goes.
struct Destination {
  std::string path;      ///< "-" is standard output.
  bool replace = true;   ///< False for a derived name without --force.
  bool durable = false;  ///< It replaces the only copy, so it must be on the disk first.
  std::optional<std::timespec> modified{};  ///< The time to give a file, in place of now.
  std::optional<FileStamp> replaces{};      ///< The file there is an input, and must still be so.
  bool is_dry = false;                      ///< The bytes are only counted.
};

/// Whether an output path is a device, a pipe, or a descriptor such as "-" or /dev/fd/3.
bool is_stream(const std::string& path);

/// An output that appears whole, at commit(), or not at all. It is written to a file without a name
/// in the same folder, so even a kill leaves nothing behind. A file that it replaces hands on its
/// attributes, and a symbolic link stays one. Devices, pipes and inherited descriptors are written
/// to as they are.
class OutputFile {
 public:
  explicit OutputFile(const Destination& destination);

  /// Before the first byte. A device or pipe then gets its bytes only at commit().
  void allow_restart();
  void write(Bytes bytes);
  [[nodiscard]] Sink sink(Relay& relay);
  void commit();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  void open_stream(File stream);
  void open_beside_target();
  void flush();
  void put_in_place();

  Destination destination_;
  std::string name_;
  std::string target_;  // The path with its links followed. Empty for a device or pipe.
  File file_;
  File stream_;  // Where `file_` is copied to, if that is only a stand-in.
  std::optional<TemporaryName> temporary_;
  std::vector<std::uint8_t> pending_;
  std::uint64_t size_ = 0;
};

}  // namespace gifwright::tools
