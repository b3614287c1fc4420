#include "formats/video/answers.hpp"

#include <cmath>
#include <sstream>

#include "os/text.hpp"

namespace gifwright::tools {

std::optional<double> parse_ffmpeg_number(std::string_view text) {
  constexpr double kLargest = 1e18;
  // Apple's std::from_chars reads no fractions, and strtod() would heed the user's locale.
  std::istringstream stream{std::string(text)};
  double value = 0;
  double divisor = 1;
  if (!(stream >> value)) return std::nullopt;
  if (const int mark = stream.get(); mark == '/' || mark == ':') stream >> divisor;
  if (divisor == 0) return std::nullopt;
  return std::abs(value / divisor) < kLargest ? std::optional(value / divisor) : std::nullopt;
}

// ffprobe 4 knows no single entries of side data, only the whole lists.
const char* const ProbeAnswers::kEntries =
    "library_version=major:format=format_name,start_time,duration:stream_tags=alpha_mode,duration:"
    "stream_side_data_list:stream=index,codec_name,profile,width,height,sample_aspect_ratio,"
    "pix_fmt,color_range,color_space,color_transfer,color_primaries,field_order,r_frame_rate,"
    "avg_frame_rate,start_time,duration,has_b_frames:frame=interlaced_frame:frame_side_data_list";

/// Files `streams.stream.0.tags.ALPHA_MODE="1"` under "tag.alpha_mode".
void ProbeAnswers::take(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) return;
  const std::string path = lower_case(line.substr(0, equals));
  std::string_view value = line.substr(equals + 1);
  if (value.size() >= 2 && value.starts_with('"')) value = value.substr(1, value.size() - 2);
  const bool is_tag = path.find(".tags.") != std::string::npos;
  for (const std::string section : {"stream", "frame", "format", "library"}) {
    if (!path.starts_with(section)) continue;
    values_.emplace((is_tag ? "tag" : section) + "." + path.substr(path.rfind('.') + 1), value);
  }
}

std::string ProbeAnswers::text(const std::string& key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? "" : found->second;
}

double ProbeAnswers::number(const std::string& key) const {
  return parse_ffmpeg_number(text(key)).value_or(0);
}

}  // namespace gifwright::tools
