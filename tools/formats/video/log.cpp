#include "formats/video/log.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/video/answers.hpp"

namespace gifwright::tools {
namespace {

/// Of the muxer that writes to our pipe. Its times mean nothing, and start anew whenever the
/// frames change their size.
constexpr const char* kOwnTimesComplaint = "non monotonically increasing dts to muxer";
/// Cameras and cutting tools cause these errors, which cost no pixel. Any other counts as damage.
constexpr std::array kHarmless{"unable to decode APP fields", "SEI type",
                               "mmco: unref short failure",   "timescale not set",
                               "chapter track not found",     kOwnTimesComplaint};
/// ffmpeg tries the sound too when it opens a file.
constexpr std::array kSoundDecoders{"aac", "aac_latm", "ac3",  "eac3",
                                    "mp2", "mp3float", "opus", "vorbis"};

bool is_harmless(std::string_view speaker, std::string_view text) {
  const auto is_in_text = [&](const char* words) {
    return text.find(words) != std::string_view::npos;
  };
  return std::ranges::count(kSoundDecoders, speaker) > 0 ||
         std::ranges::any_of(kHarmless, is_in_text);
}

}  // namespace

// The filter that prints passes over frames that have no metadata.
const char* const FfmpegLog::kStampFilters =
    R"(settb=1/1000000,metadata=add:key=timed:value=1,metadata=print:key=timed:direct=1:file='pipe\:2')";

/// A stamp is the two lines "frame:3    pts:120000  pts_time:0.12" and "timed=1". Each is written
/// at once, but another thread's message is written in parts.
void FfmpegLog::take(std::string_view line) {
  constexpr std::string_view kLabel = " pts:";
  constexpr std::string_view kSecondLine = "timed=1";
  const std::size_t start = line.rfind("frame:");
  const std::size_t label = line.find(kLabel, start);
  if (line.find(" pts_time:", label) != std::string_view::npos) {
    const std::optional stamp_us = parse_ffmpeg_number(line.substr(label + kLabel.size()));
    stamps_ms.push_back(stamp_us ? std::optional(*stamp_us / 1000) : std::nullopt);
    interrupted += line.substr(0, start);
  } else if (line.ends_with(kSecondLine)) {
    interrupted += line.substr(0, line.size() - kSecondLine.size());
  } else {
    take_message(std::exchange(interrupted, {}).append(line));
  }
}

void FfmpegLog::take_message(std::string_view line) {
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

  if (const std::size_t stamp = line.find("dts = ");
      !is_error && is_at_seam && stamp != std::string_view::npos) {
    constexpr double kMpegTicksPerMs = 90;
    const std::optional ticks = parse_ffmpeg_number(line.substr(stamp + 6));
    if (ticks && is_at_seam(*ticks / kMpegTicksPerMs)) return;
  }
  if (line.starts_with("Format not on whitelist")) refused_format = speaker;
  if (is_harmless(speaker, line)) return;
  over_pixel_limit |= line.find("exceeds specified max pixel count") != std::string_view::npos;
  if (line.starts_with(url + ": ")) line.remove_prefix(url.size() + 2);
  std::string& first = speaker == container ? reading_error : decoding_error;
  if (first.empty()) first = line.substr(0, line.find_last_not_of(". ") + 1);
}

}  // namespace gifwright::tools
