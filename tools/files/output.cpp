#include "files/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <utility>

namespace gifwright::tools {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kWriteSize = std::size_t{64} << 10;
constexpr mode_t kNewFileMode = 0666;

/// Also where the last link points to a file that does not exist yet.
std::string follow_links(const std::string& name) {
  constexpr int kMaxLinks = 40;
  fs::path path = name;
  for (int links = 0; links < kMaxLinks; ++links) {
    std::error_code error;
    const fs::path target = fs::read_symlink(path, error);
    if (error) return path;
    path = path.parent_path() / target;
  }
  throw FileError(name, "cannot write: its symbolic links form a loop");
}

std::string folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder;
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
  throw FileError(name, "this file exists; use --force to replace it, or -o to pick another name");
}

}  // namespace

OutputFile::OutputFile(const Destination& destination, bool restartable)
    : destination_(destination),
      name_(destination.path == "-" ? "standard output" : destination.path) {
  const std::string& path = destination.path;
  if (path == "-" || path == "/dev/stdout") {
    open_stream(dup(STDOUT_FILENO), restartable);
    return;
  }
  struct stat status {};
  if (!destination.replace && lstat(path.c_str(), &status) == 0) refuse_to_replace(name_);
  if (stat(path.c_str(), &status) == 0 &&
      (!S_ISREG(status.st_mode) || path.starts_with("/dev/fd/"))) {
    open_stream(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY), restartable);
  } else {
    target_ = follow_links(path);
    open_beside_target();
  }
}

void OutputFile::open_stream(int descriptor, bool restartable) {
  file_ = File(descriptor, name_, "write");
  if (isatty(descriptor) != 0) {
    throw UsageError("binary output would go to the terminal; redirect it, or name a file with -o");
  }
  if (restartable) stream_ = std::exchange(file_, File::scratch());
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
  inherit_permissions();
}

void OutputFile::inherit_permissions() const {
  struct stat old {};
  if (stat(target_.c_str(), &old) != 0) return;
  // Only root may give a file away, and some file systems have no modes. Neither is worth failing.
  if (fchown(file_.descriptor(), old.st_uid, old.st_gid) != 0) {
    [[maybe_unused]] const int ignored =
        fchown(file_.descriptor(), static_cast<uid_t>(-1), old.st_gid);
  }
  fchmod(file_.descriptor(), old.st_mode & ACCESSPERMS);
}

void OutputFile::write(Bytes bytes) {
  size_ += bytes.size();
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
    if (std::exchange(size_, 0) > 0) file_.truncate();
    return true;
  };
  return {relay.wrap(append), relay.wrap(restart)};
}

void OutputFile::commit() {
  flush();
  if (stream_.is_open()) {
    file_.rewind();
    stream_.write_rest_of(file_);
  }
  if (target_.empty()) return;
  // Network file systems report a full disk only when a descriptor is closed.
  const int result =
      destination_.durable ? fsync(file_.descriptor()) : close(dup(file_.descriptor()));
  if (result != 0) fail_system(name_, "write");
  put_in_place();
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
