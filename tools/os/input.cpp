#include "os/input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

namespace gifwright::tools {

InputFile::InputFile(const std::string& path, Reading reading)
    : path_(path),
      name_(input_name(path)),
      file_(path == "-" ? File::inherited(STDIN_FILENO, name_, "open")
                        : File(open(path.c_str(), O_RDONLY | O_CLOEXEC), name_, "open")) {
  struct stat status {};
  if (fstat(file_.descriptor(), &status) != 0) fail_system(name_, "open");
  if (S_ISDIR(status.st_mode)) throw FileError(name_, "this is a folder; name the files in it");
  is_stream_ = path == "-" || !S_ISREG(status.st_mode);

  if (S_ISREG(status.st_mode)) {
    const off_t start =
        std::clamp<off_t>(lseek(file_.descriptor(), 0, SEEK_CUR), 0, status.st_size);
    start_ = static_cast<std::uint64_t>(start);
    size_ = status.st_size - start;
    modified_ = status.st_mtim;
  }
  head_size_ = read(0, head_);
  if (!size_ && reading == Reading::often) make_whole_file();
}

void InputFile::make_whole_file() {
  if (!size_ || start_ != 0) move_to(File::scratch());
}

/// Nothing unless it leads to the very file that is open, in any process, as /dev/fd/3 does not.
std::optional<std::string> InputFile::own_path() const {
  if (!size_ || start_ != 0) return std::nullopt;
  std::error_code error;
  const std::string path = std::filesystem::canonical(path_ == "-" ? "/dev/fd/0" : path_, error);
  struct stat named {};
  struct stat opened {};
  const bool is_same = !error && !path.starts_with("/dev/fd/") && stat(path.c_str(), &named) == 0 &&
                       fstat(file_.descriptor(), &opened) == 0 && named.st_dev == opened.st_dev &&
                       named.st_ino == opened.st_ino;
  return is_same ? std::optional(path) : std::nullopt;
}

std::string InputFile::path_for_others(Name name) {
  if (temporary_) return temporary_->path();
  const std::optional own = own_path();
  if (own && name == Name::shown) return *own;
  std::string path;
  File copy = File::temporary(path);
  temporary_ = std::make_unique<TemporaryName>(path);
  if (const std::string link = path + "-link"; own && symlink(own->c_str(), link.c_str()) == 0) {
    temporary_ = std::make_unique<TemporaryName>(link);
  } else {
    move_to(std::move(copy));
  }
  return temporary_->path();
}

void InputFile::move_to(File copy) {
  for_each_piece(std::bind_front(&File::write, &copy));
  file_ = std::move(copy);
  start_ = 0;
  size_ = lseek(file_.descriptor(), 0, SEEK_CUR);
}

std::size_t InputFile::read(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  std::size_t done = memory_source(head())(offset, buffer).value_or(0);
  while (done < buffer.size()) {
    const std::span rest = buffer.subspan(done);
    const std::size_t count =
        size_ ? file_.read_at(start_ + offset + done, rest) : file_.read(rest);
    if (count == 0) break;
    done += count;
  }
  return done;
}

void InputFile::for_each_piece(const std::function<void(Bytes)>& take) const {
  using Piece = std::array<std::uint8_t, std::size_t{64} << 10>;
  const auto piece = std::make_unique_for_overwrite<Piece>();
  std::uint64_t offset = 0;
  while (const std::size_t count = read(offset, *piece)) {
    take({piece->data(), count});
    offset += count;
  }
}

Source InputFile::source(Relay& relay) const {
  return relay.wrap([this](std::uint64_t offset, std::span<std::uint8_t> buffer) {
    return std::optional(read(offset, buffer));
  });
}

}  // namespace gifwright::tools
