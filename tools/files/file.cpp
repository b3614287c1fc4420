#include "files/file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <vector>

#include "support/errors.hpp"

namespace gifwright::tools {
namespace {

template <class Call>
std::size_t retrying(const std::string& name, const char* action, Call call) {
  for (;;) {
    if (const auto result = call(); result >= 0) return static_cast<std::size_t>(result);
    if (errno != EINTR) fail_system(name, action);
  }
}

}  // namespace

File::File(int descriptor, std::string name, const char* action)
    : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0) fail_system(name_, action);
}

File::~File() {
  if (is_open()) close(descriptor_);
}

File File::scratch() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen && *chosen != '\0' ? chosen : "/tmp";
  std::string path = folder + "/gifwright-XXXXXX";
  std::string name = "a temporary file in " + folder;
  File file(mkstemp(path.data()), std::move(name), "create it (TMPDIR picks the folder)");
  unlink(path.c_str());
  return file;
}

std::size_t File::read(std::span<std::uint8_t> buffer) const {
  return retrying(name_, "read", [&] { return ::read(descriptor_, buffer.data(), buffer.size()); });
}

std::size_t File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  return retrying(name_, "read", [&] {
    return pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
  });
}

void File::write(Bytes bytes) const {
  while (!bytes.empty()) {
    bytes = bytes.subspan(
        retrying(name_, "write", [&] { return ::write(descriptor_, bytes.data(), bytes.size()); }));
  }
}

void File::write_rest_of(const File& source) const {
  std::vector<std::uint8_t> buffer(std::size_t{64} << 10);
  while (const std::size_t count = source.read(buffer)) write({buffer.data(), count});
}

void File::rewind() const {
  retrying(name_, "seek", [&] { return lseek(descriptor_, 0, SEEK_SET); });
}

void File::truncate() const {
  rewind();
  retrying(name_, "write", [&] { return ftruncate(descriptor_, 0); });
}

}  // namespace gifwright::tools
