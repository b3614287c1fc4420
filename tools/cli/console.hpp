#pragma once

#include <gifwright/oddity.hpp>

#include <chrono>
#include <map>
#include <mutex>
#include <span>
#include <string>

#include "os/errors.hpp"

namespace gifwright::tools {

/// All that a program says, from any thread. Messages go to standard error, made printable.
class Console {
 public:
  explicit Console(std::string program);

  bool quiet = false;
  bool verbose = false;

  void error(const std::string& message);
  /// Unless quiet.
  void warn(const std::string& message);
  /// Unless quiet.
  void say(const std::string& message);
  /// Only if verbose.
  void detail(const std::string& message);
  /// How a job went: if verbose, or if it took long enough for a progress bar.
  void result(const std::string& message);
  /// Draws a bar with the time left on a terminal, once the work has taken a moment. If `total` is
  /// 0 for unknown, it shows `done` instead.
  void progress(const std::string& label, std::uint64_t done, std::uint64_t total);

  /// Tells of damage and ignored data, and if verbose of every oddity. Returns what to exit with.
  Exit report(const std::string& file, std::span<const Finding> findings);

 private:
  /// Where a job stood when its bar was first drawn, which leaves out the time it took to start.
  struct Mark {
    std::chrono::steady_clock::time_point time;
    double share = 0;
  };

  void line(const std::string& text);
  std::string time_left(const std::string& label, const Mark& now);

  std::string program_;
  bool on_terminal_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_bar_;
  std::map<std::string, Mark> first_marks_;
  bool bar_shown_ = false;
  bool bar_was_shown_ = false;
};

/// Writes to standard output as it is, from one thread at a time. Throws if that fails.
void print(std::string_view text);
void flush_output();

}  // namespace gifwright::tools
