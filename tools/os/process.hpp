#pragma once

#include <memory>

#include "os/child.hpp"
#include "os/file.hpp"

namespace gifwright::tools {

/// The system's half of a Child: a running program, and the pipes of its standard streams.
class Process {
 public:
  /// Throws NoSuchProgram.
  Process(const Arguments& arguments, const Child::Options& options);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Waits until output or error can be read, or until some of `unwritten` has gone to the input
  /// and is taken off its front, or the input has closed. Error comes first, and is looked at last,
  /// so that it shows all that preceded the output.
  Stream await(Bytes& unwritten);
  /// From a stream that await() has named. At its end, it closes it and returns 0.
  std::size_t read(Stream stream, std::span<std::uint8_t> buffer);
  [[nodiscard]] bool is_open(Stream stream) const;
  void close(Stream stream);

  /// Waits for its end. Returns how it failed, if it did.
  std::optional<std::string> wait();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifwright::tools
