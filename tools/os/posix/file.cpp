#include "os/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "os/errors.hpp"
#include "os/posix/descriptors.hpp"

namespace gifwright::tools {
namespace {

template <class Call>
std::size_t retrying(const std::string& name, const char* action, Call call) {
  for (;;) {
    if (const auto result = call(); result >= 0) return static_cast<std::size_t>(result);
    if (errno != EINTR) fail_system(name, action);
  }
}

/// For a call that may find a non-blocking pipe full or empty.
template <class Call>
auto waiting(int descriptor, short event, Call call) {
  return [=] {
    for (pollfd wanted{descriptor, event, 0};;) {
      const ssize_t result = call();
      if (result >= 0 || errno != EAGAIN || poll(&wanted, 1, -1) < 0) return result;
    }
  };
}

}  // namespace

void fail_system(const std::string& file, const std::string& action) {
  const int error = errno;
  const std::string cause = "cannot " + action + ": " + std::generic_category().message(error);
  if (error == EPIPE) throw ClosedPipe(file, cause);
  throw IoError(file, cause);
}

void write_all(int descriptor, const std::string& name, Bytes bytes) {
  const auto write_some = [&] { return ::write(descriptor, bytes.data(), bytes.size()); };
  while (!bytes.empty()) {
    bytes = bytes.subspan(retrying(name, "write", waiting(descriptor, POLLOUT, write_some)));
  }
}

File inherit(int descriptor, std::string name, const char* action) {
  // Only what this program opened itself is closed on exec.
  const bool is_own = fcntl(descriptor, F_GETFD) == FD_CLOEXEC;
  return {fcntl(is_own ? -1 : descriptor, F_DUPFD_CLOEXEC, 0), std::move(name), action};
}

std::optional<FileStamp> stamp_from(const struct stat& status) {
  if (!S_ISREG(status.st_mode)) return std::nullopt;
#ifdef __APPLE__
  const timespec modified = status.st_mtimespec;
#else
  const timespec modified = status.st_mtim;
#endif
  return FileStamp{static_cast<std::uint64_t>(status.st_dev), status.st_ino,
                   static_cast<std::uint64_t>(status.st_size), modified};
}

File::File(int descriptor, std::string name, const char* action)
    : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0) fail_system(name_, action);
}

File::~File() {
  if (is_open()) close(descriptor_);
}

File File::to_read(const std::string& path) {
  return {open(path.c_str(), O_RDONLY | O_CLOEXEC), path, "open"};
}

File File::temporary(std::string& path) {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen && *chosen != '\0' ? chosen : "/tmp";
  path = folder + "/gifwright-XXXXXX";
  std::string name = "a temporary file in " + folder;
  return {mkostemp(path.data(), O_CLOEXEC), std::move(name), "create it (TMPDIR picks the folder)"};
}

File File::scratch() {
  std::string path;
  File file = temporary(path);
  unlink(path.c_str());
  return file;
}

std::optional<std::string> File::path_for_children() const {
#ifdef __linux__
  // In a container, /proc may know this process by another number than getpid() does.
  std::array<char, 32> id{};
  if (readlink("/proc/self", id.data(), id.size() - 1) <= 0) return std::nullopt;
  std::string path = "/proc/" + std::string(id.data()) + "/fd/" + std::to_string(descriptor_);
  // A process with special rights hides its descriptors from its children.
  if (prctl(PR_GET_DUMPABLE) == 1 && access(path.c_str(), R_OK) == 0) return path;
#endif
  return std::nullopt;
}

File File::inherited(Stream stream, std::string name, const char* action) {
  return inherit(static_cast<int>(stream), std::move(name), action);
}

std::size_t File::read(std::span<std::uint8_t> buffer) const {
  const auto read_some = [&] { return ::read(descriptor_, buffer.data(), buffer.size()); };
  return retrying(name_, "read", waiting(descriptor_, POLLIN, read_some));
}

std::size_t File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  return retrying(name_, "read", [&] {
    return pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
  });
}

void File::write(Bytes bytes) const { write_all(descriptor_, name_, bytes); }

std::uint64_t File::position() const {
  return retrying(name_, "seek", [&] { return lseek(descriptor_, 0, SEEK_CUR); });
}

void File::rewind() const {
  retrying(name_, "seek", [&] { return lseek(descriptor_, 0, SEEK_SET); });
}

void File::truncate() const {
  rewind();
  retrying(name_, "write", [&] { return ftruncate(descriptor_, 0); });
}

std::optional<FileStamp> File::stamp() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_system(name_, "open");
  return stamp_from(status);
}

bool File::is_terminal() const { return isatty(descriptor_) != 0; }

}  // namespace gifwright::tools
