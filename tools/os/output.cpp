#include "os/output.hpp"

#include <utility>

namespace gifwright::tools {
namespace {

constexpr std::size_t kWriteSize = std::size_t{64} << 10;

[[noreturn]] void refuse_to_replace(const std::string& name) {
  throw ProtectedFile(name, "this file exists", Cure::replacing);
}

}  // namespace

void require_unchanged(const std::string& path, const FileStamp& stamp) {
  if (stamp_of(path) != stamp) {
    throw ProtectedFile(path, "it was changed or replaced meanwhile, and is left as it is now");
  }
}

void remove_unchanged(const std::string& path, const FileStamp& stamp) {
  require_unchanged(path, stamp);
  remove_file(path);
}

void require_room(const Destination& destination) {
  if (!destination.replace && is_taken(destination.path)) refuse_to_replace(destination.path);
}

OutputFile::OutputFile(const Destination& destination)
    : destination_(destination),
      name_(destination.path == "-" ? "standard output" : destination.path) {
  const std::string& path = destination.path;
  if (is_from_python(path)) name_ = "the output";
  require_room(destination);
  if (destination.is_dry) return;
  if (!is_stream(path)) {
    staged_.emplace(path);
    return;
  }
  file_ = open_stream(path, name_);
  if (file_.is_terminal()) {
    throw UsageError("binary output would go to the terminal; redirect it, or name a file with -o");
  }
  // A descriptor may lead to an input, which must stay as it is until it has been read.
  if (destination.replaces) allow_restart();
}

void OutputFile::allow_restart() {
  if (file_.is_open() && !stream_.is_open()) stream_ = std::exchange(file_, File::scratch());
}

void OutputFile::write(Bytes bytes) {
  size_ += bytes.size();
  if (memory_) memory_->insert(memory_->end(), bytes.begin(), bytes.end());
  if (destination_.is_dry) return;
  if (pending_.size() + bytes.size() > kWriteSize) flush();
  if (bytes.size() > kWriteSize) return file().write(bytes);
  pending_.insert(pending_.end(), bytes.begin(), bytes.end());
}

void OutputFile::flush() {
  file().write(pending_);
  pending_.clear();
}

Sink OutputFile::sink(Relay& relay) {
  const auto append = [this](Bytes bytes) {
    write(bytes);
    return true;
  };
  const auto restart = [this] {
    pending_.clear();
    if (std::exchange(size_, 0) > 0 && file().is_open()) file().truncate();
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
  if (!staged_) return;
  if (destination_.modified) staged_->set_modified(*destination_.modified);
  staged_->finish(destination_.durable);
  if (destination_.replaces) require_unchanged(destination_.path, *destination_.replaces);
  if (!staged_->put_in_place(destination_.replace)) refuse_to_replace(name_);
}

}  // namespace gifwright::tools
