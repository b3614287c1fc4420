#include "giflib/stream.hpp"

#include <unistd.h>

#include <cerrno>

#include "format/syntax.hpp"

namespace gifwright::giflib {
namespace {

constexpr std::size_t kFileBufferSize = std::size_t{32} << 10;

/// How many bytes a system call has moved, or 0 if it fails.
template <class Call>
std::size_t bytes_moved(Call call) {
  for (;;) {
    if (const ssize_t count = call(); count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) return 0;
  }
}

}  // namespace

std::size_t InputStream::read_some(std::span<std::uint8_t> to) {
  if (channel_.function) {
    const auto size = static_cast<int>(std::min(to.size(), kMaxSubBlockSize));
    return channel_.function(channel_.owner, to.data(), size) == size ? size : 0;
  }
  if (unread_.empty()) {
    buffer_.resize(kFileBufferSize);
    unread_ = buffer_.span().first(bytes_moved(
        [this] { return ::read(channel_.descriptor, buffer_.data(), buffer_.size()); }));
  }
  const std::size_t count = std::min(to.size(), unread_.size());
  std::memcpy(to.data(), unread_.data(), count);
  unread_ = unread_.subspan(count);
  return count;
}

void InputStream::read(std::span<std::uint8_t> to) {
  while (!to.empty()) {
    const std::size_t count = read_some(to);
    if (count == 0) throw Error{D_GIF_ERR_READ_FAILED};
    to = to.subspan(count);
  }
}

std::uint8_t InputStream::read_byte() {
  std::uint8_t byte = 0;
  read({&byte, 1});
  return byte;
}

bool InputStream::close() const { return channel_.function || ::close(channel_.descriptor) == 0; }

void OutputStream::write(Bytes bytes, int error_code) {
  if (!channel_.function) {
    buffer_.append(bytes);
    if (buffer_.size() >= kFileBufferSize && !write_buffer()) throw Error{error_code};
    return;
  }
  while (!bytes.empty()) {
    // The caller's function has never been given more than a sub-block by giflib.
    const auto size = static_cast<int>(std::min(bytes.size(), sizeof(SubBlock)));
    if (channel_.function(channel_.owner, bytes.data(), size) != size) throw Error{error_code};
    bytes = bytes.subspan(size);
  }
}

void OutputStream::flush() {
  if (!write_buffer()) throw Error{E_GIF_ERR_DISK_IS_FULL};
}

bool OutputStream::write_buffer() {
  for (Bytes rest = buffer_.span(); !rest.empty() && !lost_bytes_;) {
    const std::size_t count =
        bytes_moved([&] { return ::write(channel_.descriptor, rest.data(), rest.size()); });
    lost_bytes_ = count == 0;
    rest = rest.subspan(count);
  }
  buffer_.clear();
  return !lost_bytes_;
}

bool OutputStream::close() {
  if (channel_.function) return true;
  const bool flushed = write_buffer();
  return ::close(channel_.descriptor) == 0 && flushed;
}

}  // namespace gifwright::giflib
