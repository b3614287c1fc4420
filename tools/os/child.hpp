#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "os/file.hpp"
#include "os/signals.hpp"

namespace gifwright::tools {

using Arguments = std::vector<std::string>;

/// The program is not on the PATH, or cannot be run.
struct NoSuchProgram : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Another program, started without a shell. It ends with this object, and with this process
/// however that ends. Its standard input is a file, and its descriptors 1 to 3 are pipes.
class Child {
 public:
  using TakeLine = std::function<void(std::string_view)>;

  /// It inherits the environment without the variables in `unset`. `log` gets the lines of standard
  /// error, during the calls below. Its output may get about `lead_bytes` ahead of them, where 0
  /// leaves that to the system.
  Child(const Arguments& arguments, const Arguments& unset, const File& input,
        std::uint64_t lead_bytes, TakeLine log);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// From standard output. False if that ends before the buffer is full.
  bool read(std::span<std::uint8_t> buffer);
  /// From standard output, and from descriptor 3. Nothing at the end.
  std::optional<std::string> read_line() { return next_line(output_); }
  std::optional<std::string> read_side_line() { return next_line(side_); }
  /// Waits for its end. Returns how it failed, such as "was killed by signal 9", if it did.
  std::optional<std::string> wait();

 private:
  struct Pipe {
    File end;
    std::string text;  ///< Read, and not yet taken.

    void read_more();
    std::optional<std::string> take_line();
  };

  void await(const Pipe& pipe);
  void read_log();
  std::optional<std::string> next_line(Pipe& pipe);
  int reap();

  TakeLine log_;
  Pipe output_;
  Pipe errors_;
  Pipe side_;
  pid_t id_ = 0;
  std::optional<WatchedChild> watched_;
};

}  // namespace gifwright::tools
