#include "formats/notices.hpp"

namespace gifwright::tools {

void Notices::warn(const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (warnings_.insert(message).second) console_.warn(message);
}

void Notices::damage(const std::string& file, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  exit_ = Exit::damaged;
  if (damaged_files_.insert(file).second) {
    console_.error(file + ": damaged: " + cause + "; every pixel that could be read is kept");
  }
}

void Notices::report(const std::string& file, std::span<const Finding> findings) {
  const std::lock_guard lock(mutex_);
  for (const Finding& finding : findings) {
    if (oddities_.emplace(file, finding.oddity).second) {
      exit_ = worse(exit_, console_.report(file, {&finding, 1}));
    }
  }
}

}  // namespace gifwright::tools
