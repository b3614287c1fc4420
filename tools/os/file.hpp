#pragma once

#include <gifwright/io.hpp>

#include <ctime>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gifwright::tools {

#ifdef _WIN32
using Descriptor = void*;
inline constexpr std::nullptr_t kNoDescriptor = nullptr;
#else
using Descriptor = int;
inline constexpr Descriptor kNoDescriptor = -1;
#endif

/// The standard streams, by their numbers.
enum class Stream : std::uint8_t { input, output, error };

/// Tells one regular file from another, and one state of it from the next.
struct FileStamp {
  std::uint64_t device;
  std::uint64_t number;
  std::uint64_t size;
  timespec modified;

  [[nodiscard]] bool is_same_file(const FileStamp& other) const {
    return device == other.device && number == other.number;
  }
  bool operator==(const FileStamp& other) const {
    return is_same_file(other) && size == other.size && modified.tv_sec == other.modified.tv_sec &&
           modified.tv_nsec == other.modified.tv_nsec;
  }
};

/// An open file, which waits even if it was made non-blocking. Failures throw a FileError with the
/// file's name.
class File {
 public:
  File() = default;
  /// Takes over what the system has just opened, and throws if that failed.
  File(Descriptor descriptor, std::string name, const char* action);
  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    std::swap(name_, other.name_);
    return *this;
  }
  ~File();

  static File to_read(const std::string& path);
  /// A new file in the folder for temporary files. Removing it from `path` is up to the caller.
  static File temporary(std::string& path);
  /// The same, but gone when it is closed.
  static File scratch();
  /// A copy of a stream that the program was started with, which shares its position and mode.
  static File inherited(Stream stream, std::string name, const char* action);

  /// Both return 0 at the end.
  [[nodiscard]] std::size_t read(std::span<std::uint8_t> buffer) const;
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  void write(Bytes bytes) const;
  void write_rest_of(const File& source) const {
    std::vector<std::uint8_t> buffer(std::size_t{64} << 10);
    while (const std::size_t count = source.read(buffer)) write({buffer.data(), count});
  }
  [[nodiscard]] std::uint64_t position() const;
  void rewind() const;
  void truncate() const;

  /// Nothing unless it is a regular file.
  [[nodiscard]] std::optional<FileStamp> stamp() const;
  [[nodiscard]] bool is_terminal() const;
  /// A path by which a child can open this regular file, even if it has no name. Only Linux has
  /// one.
  [[nodiscard]] std::optional<std::string> path_for_children() const;
  [[nodiscard]] Descriptor descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_open() const { return descriptor_ != kNoDescriptor; }

 private:
  Descriptor descriptor_ = kNoDescriptor;
  std::string name_;
};

}  // namespace gifwright::tools
