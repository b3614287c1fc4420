#pragma once

#include <gifwright/oddity.hpp>

#include <chrono>
#include <map>
#include <mutex>
#include <span>
#include <string>

#include "formats/notices.hpp"
#include "os/errors.hpp"

namespace gifwright::tools {

/// All that a program says, from any thread. Messages go to standard error, made printable.
class Console {
 public:
  explicit Console(std::string program);

  bool quiet = false;
  bool verbose = false;
  bool prints_json_errors = false;

  /// Tells of a failure, and as JSON too if that is asked for. Only people get the `hint`.
  void fail(const std::optional<std::string>& input, const FailureCode& code,
            const std::string& message, const std::string& hint = "");
  void error(const std::string& message);
  /// Unless quiet.
  void warn(const std::string& message);
  /// Unless quiet.
  void say(const std::string& message);
  /// Only if verbose.
  void detail(const std::string& message);
  /// How a job went: if it `is_news`, if verbose, or if it took long enough for a progress bar.
  void result(const std::string& message, bool is_news = false);
  void tell(Severity severity, const std::string& message);
  /// Keeps other threads from printing while `work` does.
  void print_together(const std::function<void()>& work);
  /// Draws a bar with the time left on a terminal, once the work has taken a moment. Without a
  /// `share`, it shows the frames instead.
  void progress(const std::string& label, std::uint64_t frames, std::optional<double> share);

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

/// Its message, and the flag that would help.
std::string explain(const FileError& error);

/// Writes to standard output as it is, from one thread at a time. Throws if that fails.
void print(std::string_view text);
void flush_output();

}  // namespace gifwright::tools
