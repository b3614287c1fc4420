#pragma once

#include <gifwright/io.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "os/file.hpp"

namespace gifwright::tools {

using Arguments = std::vector<std::string>;

class Process;

/// The program is not on the PATH, or cannot be run.
struct NoSuchProgram : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Another program, started without a shell, with a pipe for each of its three standard streams. It
/// ends with this object, and where the system allows, with this process however that ends.
class Child {
 public:
  struct Options {
    Arguments unset{};  ///< Variables of the environment that it does not inherit.
    /// About how far its output may get ahead of read(). 0 leaves that to the system.
    std::uint64_t lead_bytes = 0;
    /// Gets the lines of standard error during the calls below, each before any output that the
    /// child wrote later.
    std::function<void(std::string_view)> log;
  };

  Child(const Arguments& arguments, Options options);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// To standard input. False if the child has closed that. Output that comes meanwhile is kept.
  bool write(Bytes bytes);
  void close_input();

  /// Waits until there is output or its end, or until `is_enough` holds after a line of the log.
  void await_output(const std::function<bool()>& is_enough);
  /// Fills `buffer` unless the output ends, and returns how far.
  std::size_t read(std::span<std::uint8_t> buffer);
  /// Nothing at the end.
  std::optional<std::string> read_line();

  /// Closes its input and output, and waits for its end. Returns how it failed, such as "was killed
  /// by signal 9", if it did.
  std::optional<std::string> wait();

 private:
  std::string& unread(Stream stream) { return stream == Stream::output ? output_ : errors_; }
  void read_more(Stream stream);
  std::optional<std::string> take_line(Stream stream);
  Stream await(Bytes& unwritten);
  Stream await();

  std::unique_ptr<Process> process_;
  std::function<void(std::string_view)> log_;
  std::string output_;  // Both are read, and not yet taken.
  std::string errors_;
};

}  // namespace gifwright::tools
