#pragma once

#include <gifwright/io.hpp>

#include <string>
#include <utility>

namespace gifwright::tools {

/// An open file descriptor, which waits even if it was made non-blocking. Failures throw a
/// FileError with the file's name.
class File {
 public:
  File() = default;
  /// Takes over the result of open() or dup(), and throws if that failed.
  File(int descriptor, std::string name, const char* action);
  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    std::swap(name_, other.name_);
    return *this;
  }
  ~File();

  /// A new file in the folder for temporary files. Removing it from `path` is up to the caller.
  static File temporary(std::string& path);
  /// The same, without a name.
  static File scratch();
  /// A copy of a descriptor that the program was started with, which shares its position and mode.
  static File inherited(int descriptor, std::string name, const char* action);

  /// Both return 0 at the end.
  [[nodiscard]] std::size_t read(std::span<std::uint8_t> buffer) const;
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  void write(Bytes bytes) const;
  /// Writes what is left to read of `source`.
  void write_rest_of(const File& source) const;
  void rewind() const;
  void truncate() const;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }

 private:
  int descriptor_ = -1;
  std::string name_;
};

/// Writes all of `bytes`, as File::write does, to a descriptor that stays the caller's.
void write_all(int descriptor, const std::string& name, Bytes bytes);

/// Keeps files from taking the numbers of closed standard streams, and so from receiving messages.
/// Using such a stream still fails.
void hold_standard_streams();

}  // namespace gifwright::tools
