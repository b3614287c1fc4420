#include "video/log.hpp"

namespace gifwright::tools {

void FfmpegLog::take(std::string_view line) {
  std::string_view speaker;
  std::string_view level;
  while (level.empty() && line.starts_with('[')) {
    const std::size_t end = line.find("] ");
    if (end == std::string_view::npos) return;
    const std::string_view tag = line.substr(1, end - 1);
    const std::size_t address = tag.find(" @ ");
    (address == std::string_view::npos ? level : speaker) = tag.substr(0, address);
    line.remove_prefix(end + 2);
  }
  const bool is_error = level == "error" || level == "fatal" || level == "panic";
  if (!is_error && !(level == "warning" && line.starts_with("Packet corrupt"))) return;

  if (line.starts_with("Format not on whitelist")) refused_format = speaker;
  over_pixel_limit |= line.find("exceeds specified max pixel count") != std::string_view::npos;
  const std::string url = kVideoUrl + std::string(": ");
  if (line.starts_with(url)) line.remove_prefix(url.size());
  std::string& first = speaker == container ? reading_error : decoding_error;
  if (first.empty()) first = line.substr(0, line.find_last_not_of(". ") + 1);
}

}  // namespace gifwright::tools
