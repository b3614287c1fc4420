#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace gifwright::tools {

/// What ffprobe says, in its format "flat", of a file, its first picture stream and first frame.
class ProbeAnswers {
 public:
  /// What to ask for with -show_entries.
  static const char* const kEntries;

  void take(std::string_view line);
  /// By keys such as "format.duration", "stream.width", "frame.rotation" and "tag.alpha_mode".
  /// Empty or 0 if there is no such answer.
  [[nodiscard]] std::string text(const std::string& key) const;
  [[nodiscard]] double number(const std::string& key) const;

 private:
  std::map<std::string, std::string> values_;
};

/// A number, or a ratio such as "30000/1001" or "4:3". Nothing for "N/A" and "0/0".
std::optional<double> parse_ffmpeg_number(std::string_view text);

}  // namespace gifwright::tools
