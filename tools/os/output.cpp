#include "os/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "os/attributes.hpp"

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kWriteSize = std::size_t{64} << 10;
constexpr mode_t kNewFileMode = 0666;

std::string folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

/// The number of an entry in /proc/self/fd, under any name of that folder.
std::optional<int> descriptor_entry(const fs::path& path) {
  const std::string name = path.filename();
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (error != std::errc{} || *end != '\0') return std::nullopt;
  std::error_code ignored;
  const fs::path folder = folder_of(path);
  const bool is_entry = folder == "/dev/fd" || fs::equivalent(folder, "/proc/self/fd", ignored);
  return is_entry ? std::optional(number) : std::nullopt;
}

/// Also where the last link points to a file that does not exist yet. It stops at a descriptor.
std::string follow_links(const std::string& name) {
  constexpr int kMaxLinks = 40;
  fs::path path = name;
  for (int links = 0; links < kMaxLinks; ++links) {
    std::error_code error;
    const fs::path target = fs::read_symlink(path, error);
    if (error || descriptor_entry(path)) return path;
    path = path.parent_path() / target;
  }
  throw FileError(name, "cannot write: its symbolic links form a loop");
}

std::optional<int> named_descriptor(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  return descriptor_entry(follow_links(path));
}

/// So that a file's new name is on the disk too. Not every file system can do this.
void sync_folder_of(const std::string& path) {
  const int folder = open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

std::string unused_name_beside(const std::string& path) {
  static std::atomic<unsigned> count;
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return folder_of(path) + "/.gifwright-" + std::to_string(getpid()) + "-" + std::to_string(now) +
         "-" + std::to_string(count++);
}

std::string path_of_descriptor(int descriptor) {
  return "/proc/self/fd/" + std::to_string(descriptor);
}

[[noreturn]] void refuse_to_replace(const std::string& name) {
  throw FileError(name, "this file exists", Cure::replacing);
}

void require_unchanged(const std::string& path, const FileStamp& stamp) {
  const auto fields = [](const FileStamp& of) {
    return std::tuple(of.device, of.number, of.size, of.modified.tv_sec, of.modified.tv_nsec);
  };
  const std::optional now = stamp_of(path);
  if (!now || fields(*now) != fields(stamp))
    throw FileError(path, "it was changed or replaced meanwhile, and is left as it is now");
}

}  // namespace

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileStamp{status.st_dev, status.st_ino, static_cast<std::uint64_t>(status.st_size),
                   status.st_mtim};
}

void remove_unchanged(const std::string& path, const FileStamp& stamp) {
  require_unchanged(path, stamp);
  if (unlink(path.c_str()) != 0) fail_system(path, "delete");
}

bool is_stream(const std::string& path) {
  struct stat status {};
  return named_descriptor(path) || (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

OutputFile::OutputFile(const Destination& destination)
    : destination_(destination),
      name_(destination.path == "-" ? "standard output" : destination.path) {
  const std::string& path = destination.path;
  struct stat status {};
  if (!destination.replace && lstat(path.c_str(), &status) == 0) refuse_to_replace(name_);
  if (destination.is_dry) return;
  if (const std::optional descriptor = named_descriptor(path)) {
    // Opening the path would start at byte 0, even of a file that is open to append.
    open_stream(File::inherited(*descriptor, name_, "write"));
  } else if (is_stream(path)) {
    open_stream({open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY), name_, "write"});
  } else {
    target_ = follow_links(path);
    open_beside_target();
  }
}

void OutputFile::open_stream(File stream) {
  file_ = std::move(stream);
  if (isatty(file_.descriptor()) != 0) {
    throw UsageError("binary output would go to the terminal; redirect it, or name a file with -o");
  }
}

void OutputFile::allow_restart() {
  if (target_.empty() && file_.is_open()) stream_ = std::exchange(file_, File::scratch());
}

void OutputFile::open_beside_target() {
  int descriptor = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  if (descriptor >= 0 && access(path_of_descriptor(descriptor).c_str(), F_OK) != 0) {
    close(std::exchange(descriptor, -1));
  }
  if (descriptor < 0) {  // Not every file system has files without names.
    temporary_.emplace(unused_name_beside(target_));
    descriptor = open(temporary_->path(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
  }
  file_ = File(descriptor, name_, "write");
  inherit_attributes(target_, file_);
}

void OutputFile::write(Bytes bytes) {
  size_ += bytes.size();
  if (destination_.is_dry) return;
  if (pending_.size() + bytes.size() > kWriteSize) flush();
  if (bytes.size() > kWriteSize) return file_.write(bytes);
  pending_.insert(pending_.end(), bytes.begin(), bytes.end());
}

void OutputFile::flush() {
  file_.write(pending_);
  pending_.clear();
}

Sink OutputFile::sink(Relay& relay) {
  const auto append = [this](Bytes bytes) {
    write(bytes);
    return true;
  };
  const auto restart = [this] {
    pending_.clear();
    if (std::exchange(size_, 0) > 0 && file_.is_open()) file_.truncate();
    return true;
  };
  return {relay.wrap(append), relay.wrap(restart)};
}

void OutputFile::commit() {
  if (destination_.is_dry) return;
  flush();
  if (stream_.is_open()) {
    file_.rewind();
    stream_.write_rest_of(file_);
  }
  if (target_.empty()) return;
  if (destination_.modified) {
    const std::array times{std::timespec{0, UTIME_OMIT}, *destination_.modified};
    if (futimens(file_.descriptor(), times.data()) != 0) fail_system(name_, "set its time");
  }
  // Network file systems report a full disk only when a descriptor is closed.
  const int result = destination_.durable ? fsync(file_.descriptor())
                                          : close(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 0));
  if (result != 0) fail_system(name_, "write");
  if (destination_.replaces) require_unchanged(destination_.path, *destination_.replaces);
  put_in_place();
  if (destination_.durable) sync_folder_of(target_);
}

void OutputFile::put_in_place() {
  const std::string self = temporary_ ? temporary_->path() : path_of_descriptor(file_.descriptor());
  const auto link_to = [&](const char* path) {
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  // Linking never replaces a file, so a name that was taken meanwhile is safe too.
  if (!link_to(target_.c_str())) {
    if (errno == EEXIST && !destination_.replace) refuse_to_replace(name_);
    if (!temporary_ && !link_to(temporary_.emplace(unused_name_beside(target_)).path())) {
      fail_system(name_, "write");
    }
    if (std::rename(temporary_->path(), target_.c_str()) != 0) fail_system(name_, "write");
  }
  temporary_.reset();
}

}  // namespace gifwright::tools
