#include "os/input.hpp"

#include <algorithm>
#include <functional>

#include "os/paths.hpp"

namespace gifwright::tools {

InputFile::InputFile(const std::string& path, Reading reading)
    : path_(path), name_(input_name(path)) {
  if (path != "-" && is_folder(path))
    throw IoError(name_, "this is a folder; name the files in it");
  file_ = path == "-" ? File::inherited(Stream::input, name_, "open") : File::to_read(path);
  const std::optional stamp = file_.stamp();
  is_stream_ = path == "-" || !stamp;
  if (stamp) {
    start_ = std::min(file_.position(), stamp->size);
    size_ = stamp->size - start_;
    modified_ = stamp->modified;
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
  const std::optional path = public_path(path_);
  if (!path) return std::nullopt;
  const std::optional named = stamp_of(*path);
  const std::optional opened = file_.stamp();
  return named && opened && named->is_same_file(*opened) ? path : std::nullopt;
}

std::string InputFile::path_for_others(Name name) {
  if (temporary_) return temporary_->path();
  const std::optional own = own_path();
  if (own && name == Name::shown) return *own;
  // A file without a name is gone with the program, even after a kill.
  const auto is_whole = [this] { return size_ && start_ == 0; };
  if (!is_whole() && File::scratch().path_for_children()) make_whole_file();
  if (const std::optional path = file_.path_for_children(); path && is_whole()) return *path;
  std::string path;
  File copy = File::temporary(path);
  temporary_ = std::make_unique<TemporaryName>(path);
  if (const std::string link = path + "-link"; own && make_link(*own, link)) {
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
  size_ = file_.position();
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
