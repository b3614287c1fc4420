#pragma once

#include <array>
#include <ctime>
#include <memory>
#include <optional>
#include <string>

#include "os/errors.hpp"
#include "os/file.hpp"
#include "os/temporary_name.hpp"

namespace gifwright::tools {

/// What messages call the input at `path`.
inline std::string input_name(const std::string& path) {
  if (is_from_python(path)) return "the input";
  return path == "-" ? "standard input" : path;
}

/// A file or pipe to read, where "-" is standard input.
class InputFile {
 public:
  /// `once` reads a pipe as it comes, and `often` saves it to a temporary file first.
  enum class Reading : std::uint8_t { once, often };

  InputFile(const std::string& path, Reading reading);

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The first bytes: enough to tell the format.
  [[nodiscard]] Bytes head() const { return {head_.data(), head_size_}; }
  /// Known unless it is a pipe that is read once.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  /// Whether it is standard input or a pipe.
  [[nodiscard]] bool is_stream() const { return is_stream_; }
  /// Known unless it is a pipe.
  [[nodiscard]] std::optional<timespec> modified() const { return modified_; }

  /// Saves a pipe, of which only the head has been read, to a temporary file. The same goes for an
  /// inherited file that is open in its middle, so that it holds the input and nothing else.
  void make_whole_file();

  /// Whether a path may show the file's own name, in which another program may see a meaning.
  enum class Name : std::uint8_t { shown, hidden };
  /// A path at which other programs find this input while this object lives. It is the file's own,
  /// or that of its descriptor, or a temporary link or copy.
  std::string path_for_others(Name name);

  /// Fills `buffer` unless the file ends, and returns how far. A pipe must be read in order.
  [[nodiscard]] std::size_t read(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  /// Calls `take` with one piece after another.
  void for_each_piece(const std::function<void(Bytes)>& take) const;
  [[nodiscard]] Source source(Relay& relay) const;

 private:
  void move_to(File copy);
  [[nodiscard]] std::optional<std::string> own_path() const;

  std::string path_;
  std::string name_;
  std::unique_ptr<TemporaryName> temporary_;
  File file_;
  bool is_stream_ = false;
  std::uint64_t start_ = 0;
  std::optional<std::uint64_t> size_;
  std::optional<timespec> modified_;
  std::array<std::uint8_t, 64> head_{};
  std::size_t head_size_ = 0;
};

}  // namespace gifwright::tools
