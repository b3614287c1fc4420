#pragma once

#include <mutex>
#include <set>
#include <string>

#include "cli/console.hpp"

namespace gifwright::tools {

/// What sources have to say about their inputs, from any thread. An input may be played many times,
/// but each thing is said once.
class Notices {
 public:
  explicit Notices(Console& console) : console_(console) {}

  void warn(const std::string& message);
  /// Pixels or frames are missing, and the work goes on without them. Only a file's first is told.
  void damage(const std::string& file, const std::string& cause);
  void report(const std::string& file, std::span<const Finding> findings);

  [[nodiscard]] Exit exit() const { return exit_; }

 private:
  Console& console_;
  std::mutex mutex_;
  std::set<std::string> warnings_;
  std::set<std::string> damaged_files_;
  std::set<std::pair<std::string, Oddity>> oddities_;
  Exit exit_ = Exit::done;
};

}  // namespace gifwright::tools
