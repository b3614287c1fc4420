#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <vector>

#include "os/errors.hpp"
#include "os/paths.hpp"
#include "os/staged_file.hpp"

namespace gifwright::tools {

/// Throws if the file is no longer as it was.
void require_unchanged(const std::string& path, const FileStamp& stamp);
/// Throws, and leaves the file, if it is no longer as it was.
void remove_unchanged(const std::string& path, const FileStamp& stamp);

/// Where one output goes.
struct Destination {
  std::string path;      ///< "-" is standard output.
  bool replace = true;   ///< False for a derived name without --force.
  bool durable = false;  ///< It replaces the only copy, so it must be on the disk first.
  std::optional<timespec> modified{};   ///< The time to give a file, in place of now.
  std::optional<FileStamp> replaces{};  ///< The file there is an input, and must still be so.
  bool is_dry = false;                  ///< The bytes are only counted.
};

/// Throws if a file is in the way that it may not replace.
void require_room(const Destination& destination);

/// An output that appears whole, at commit(), or not at all. Only devices, pipes and inherited
/// descriptors are written to as they are.
class OutputFile {
 public:
  explicit OutputFile(const Destination& destination);
  /// The bytes only go to `memory`, which must outlive it.
  OutputFile(std::string name, std::vector<std::uint8_t>& memory)
      : destination_{.path = name, .is_dry = true}, name_(std::move(name)), memory_(&memory) {}

  /// Before the first byte. A device or pipe then gets its bytes only at commit().
  void allow_restart();
  void write(Bytes bytes);
  [[nodiscard]] Sink sink(Relay& relay);
  void commit();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  [[nodiscard]] const File& file() const { return staged_ ? staged_->file() : file_; }
  void flush();

  Destination destination_;
  std::string name_;
  std::vector<std::uint8_t>* memory_ = nullptr;
  std::optional<StagedFile> staged_;
  File file_;    // In place of that, a device or pipe.
  File stream_;  // Where `file_` is copied to, if that is only a stand-in.
  std::vector<std::uint8_t> pending_;
  std::uint64_t size_ = 0;
};

}  // namespace gifwright::tools
