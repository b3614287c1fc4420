#include "formats/notices.hpp"

#include "base/text.hpp"

namespace gifwright::tools {

void Notices::say(Severity severity, const std::string& key, const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (said_.emplace(severity, key).second) tell_(severity, message);
}

void Notices::damage(const std::string& file, const std::string& cause) {
  say(Severity::damage, file,
      file + ": damaged: " + cause + "; every pixel that could be read is kept");
}

void Notices::oddity(const std::string& file, const std::string& what) {
  say(Severity::oddity, file + what, file + ": " + what);
}

void Notices::report(const std::string& file, std::span<const Finding> findings) {
  for (const Finding& finding : findings) {
    const std::string text = describe(finding.oddity) + place(finding.offset, finding.frame);
    if (is_damage(finding.oddity)) {
      damage(file, text);
    } else if (finding.oddity == Oddity::data_after_stray_byte) {
      warn(file + ": " + text);
    } else {
      oddity(file, text);
    }
  }
}

}  // namespace gifwright::tools
