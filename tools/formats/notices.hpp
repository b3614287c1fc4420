#pragma once

#include <gifwright/oddity.hpp>

#include <functional>
#include <mutex>
#include <set>
#include <span>
#include <string>

namespace gifwright::tools {

enum class Severity : std::uint8_t { oddity, warning, damage };

/// What readers have to say about their inputs, from any thread. An input may be played many times,
/// but each thing is said once.
class Notices {
 public:
  using Tell = std::function<void(Severity, const std::string& message)>;

  explicit Notices(Tell tell) : tell_(std::move(tell)) {}

  void warn(const std::string& message) { say(Severity::warning, message, message); }
  /// Pixels or frames are missing, and the work goes on without them. Only a file's first is told.
  void damage(const std::string& file, const std::string& cause);
  void oddity(const std::string& file, const std::string& what);
  void report(const std::string& file, std::span<const Finding> findings);

 private:
  void say(Severity severity, const std::string& key, const std::string& message);

  Tell tell_;
  std::mutex mutex_;
  std::set<std::pair<Severity, std::string>> said_;
};

}  // namespace gifwright::tools
