#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <vector>

#include "os/errors.hpp"
#include "os/file.hpp"
#include "os/signals.hpp"

namespace gifwright::tools {

/// Where one output goes.
struct Destination {
  std::string path;      ///< "-" is standard output.
  bool replace = true;   ///< False for a derived name without --force.
  bool durable = false;  ///< It replaces the only copy, so it must be on the disk first.
  std::optional<std::timespec> modified{};  ///< The time to give a file, in place of now.
};

/// Whether an output path is a device, a pipe, or a descriptor such as "-" or /dev/fd/3.
bool is_stream(const std::string& path);

/// An output that appears whole, at commit(), or not at all. It is written to a file without a name
/// in the same folder, so even a kill leaves nothing behind. A file that it replaces hands on its
/// attributes, and a symbolic link stays one. Devices, pipes and inherited descriptors are written
/// to as they are.
class OutputFile {
 public:
  /// With `restartable`, a device or pipe gets its bytes only at commit().
  explicit OutputFile(const Destination& destination, bool restartable = false);

  void write(Bytes bytes);
  [[nodiscard]] Sink sink(Relay& relay);
  void commit();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  void open_stream(File stream, bool restartable);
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
