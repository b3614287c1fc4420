#include "os/staged_file.hpp"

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

#include "os/errors.hpp"
#include "os/posix/attributes.hpp"
#include "os/posix/descriptors.hpp"

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;

std::string folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder.string();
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
  throw IoError(name, "cannot write: its symbolic links form a loop");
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

/// -1 unless the system has files without names, and a way to give them one.
int open_nameless([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
  const int descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  if (descriptor < 0 || access(path_of_descriptor(descriptor).c_str(), F_OK) == 0)
    return descriptor;
  close(descriptor);
#endif
  return -1;
}

bool write_to_disk(int descriptor) {
#ifdef F_FULLFSYNC  // On macOS, fsync() stops at the drive's cache.
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(descriptor) == 0;
}

}  // namespace

bool is_stream(const std::string& path) {
  struct stat status {};
  return named_descriptor(path) || (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

File open_stream(const std::string& path, const std::string& name) {
  // Opening the path would start at byte 0, even of a file that is open to append.
  if (const std::optional number = named_descriptor(path)) return inherit(*number, name, "write");
  return {open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY), name, "write"};
}

bool is_taken(const std::string& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0;
}

void move_over(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) fail_system(to, "replace it");
}

StagedFile::StagedFile(const std::string& path) : name_(path), target_(follow_links(path)) {
  int descriptor = open_nameless(folder_of(target_));
  if (descriptor < 0) {
    temporary_.emplace(unused_name_beside(target_));
    descriptor = open(temporary_->path(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
  }
  file_ = File(descriptor, name_, "write");
  inherit_attributes(target_, file_);
}

void StagedFile::set_modified(timespec time) const {
  const std::array times{timespec{0, UTIME_OMIT}, time};
  if (futimens(file_.descriptor(), times.data()) != 0) fail_system(name_, "set its time");
}

void StagedFile::finish(bool durable) {
  is_durable_ = durable;
  // Network file systems report a full disk only when a descriptor is closed.
  const bool is_written = durable ? write_to_disk(file_.descriptor())
                                  : close(fcntl(file_.descriptor(), F_DUPFD_CLOEXEC, 0)) == 0;
  if (!is_written) fail_system(name_, "write");
}

bool StagedFile::put_in_place(bool replace) {
  const std::string self = temporary_ ? temporary_->path() : path_of_descriptor(file_.descriptor());
  const auto link_to = [&](const char* path) {
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  // Linking never replaces a file, so a name that was taken meanwhile is safe too.
  if (!link_to(target_.c_str())) {
    if (errno == EEXIST && !replace) return false;
    if (!temporary_ && !link_to(temporary_.emplace(unused_name_beside(target_)).path())) {
      fail_system(name_, "write");
    }
    if (std::rename(temporary_->path(), target_.c_str()) != 0) fail_system(name_, "write");
  }
  temporary_.reset();
  if (is_durable_) sync_folder_of(target_);
  return true;
}

}  // namespace gifwright::tools
