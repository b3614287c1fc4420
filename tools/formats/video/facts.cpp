#include "formats/video/facts.hpp"

#include <charconv>
#include <cmath>

#include "cli/values.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

using CodeName = std::pair<std::string_view, std::uint8_t>;

// ffmpeg's names for those code points of ITU-T H.273 that do not mean sRGB. Chromium also
// takes the primaries of SMPTE 170M as sRGB's.
constexpr std::array<CodeName, 9> kPrimaries{{{"bt470m", 4},
                                              {"bt470bg", 5},
                                              {"smpte240m", 7},
                                              {"film", 8},
                                              {"bt2020", 9},
                                              {"smpte431", 11},
                                              {"smpte432", 12},
                                              {"ebu3213", 22},
                                              {"jedec-p22", 22}}};
constexpr std::array<CodeName, 5> kTransfers{
    {{"bt470bg", 5}, {"linear", 8}, {"smpte2084", 16}, {"smpte428", 17}, {"arib-std-b67", 18}}};

std::uint8_t code_of(std::span<const CodeName> names, std::string_view name, std::uint8_t other) {
  const auto found = std::ranges::find(names, name, &CodeName::first);
  return found == names.end() ? other : found->second;
}

/// From a text such as "00:01:02.500000000", or else 0.
double clock_time_s(std::string_view text) {
  const std::vector fields = split(text, ':');
  if (fields.size() != 3) return 0;
  double seconds = 0;
  for (const std::string_view field : fields) {
    seconds = 60 * seconds + parse_ffmpeg_number(field).value_or(0);
  }
  return seconds;
}

}  // namespace

std::optional<double> parse_ffmpeg_number(std::string_view text) {
  constexpr double kLargest = 1e18;
  const char* end = text.data() + text.size();
  double value = 0;
  double divisor = 1;
  const auto [rest, error] = std::from_chars(text.data(), end, value);
  if (rest != end && (*rest == '/' || *rest == ':')) std::from_chars(rest + 1, end, divisor);
  if (error != std::errc() || divisor == 0) return std::nullopt;
  return std::abs(value / divisor) < kLargest ? std::optional(value / divisor) : std::nullopt;
}

const char* const ProbeAnswers::kEntries =
    "library_version=major:format=format_name,start_time,duration:stream_tags=alpha_mode,duration:"
    "stream_side_data=rotation:stream=index,codec_name,width,height,sample_aspect_ratio,"
    "pix_fmt,color_space,color_transfer,color_primaries,r_frame_rate,avg_frame_rate,start_time,"
    "duration,has_b_frames";

/// Files `streams.stream.0.tags.ALPHA_MODE="1"` under "tag.alpha_mode".
void ProbeAnswers::take(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) return;
  const std::string path = lower_case(line.substr(0, equals));
  std::string_view value = line.substr(equals + 1);
  if (value.size() >= 2 && value.starts_with('"')) value = value.substr(1, value.size() - 2);
  const bool is_tag = path.find(".tags.") != std::string::npos;
  for (const std::string section : {"stream", "format", "library"}) {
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

/// Pixels that are not square are stretched and never squeezed, as HTML prescribes.
Rect ProbeAnswers::square_pixel_size() const {
  const double stated = number("stream.sample_aspect_ratio");
  const double aspect = stated > 0 ? stated : 1;
  const auto side = [](double length) {
    return static_cast<std::uint32_t>(length > 0 ? std::min<double>(length + 0.5, INT32_MAX) : 0);
  };
  const std::uint32_t width = side(number("stream.width") * std::max(aspect, 1.0));
  const std::uint32_t height = side(number("stream.height") / std::min(aspect, 1.0));
  return {0, 0, width, height};
}

void ProbeAnswers::find_colors(VideoFacts& facts) const {
  constexpr double kHighDefinitionRows = 720;
  const std::string codec = text("stream.codec_name");
  // ffmpeg's own decoders for these pass over WebM's second stream, which holds the alpha.
  if (number("tag.alpha_mode") == 1 && (codec == "vp8" || codec == "vp9")) {
    facts.decoder = codec == "vp8" ? "libvpx" : "libvpx-vp9";
  }
  const std::string format = text("stream.pix_fmt");
  facts.is_opaque =
      facts.decoder.empty() && format.starts_with("yuv") && !format.starts_with("yuva");
  // Where the file does not say, ffmpeg takes BT.601, and so does Chromium for the newer codecs.
  // For the older ones it goes by the size.
  const bool guess = text("stream.color_space") == "unknown" && codec != "vp9" && codec != "av1";
  facts.matrix = guess && square_pixel_size().height >= kHighDefinitionRows ? "bt709" : "auto";
  facts.colors.primaries = code_of(kPrimaries, text("stream.color_primaries"), 1);
  facts.colors.transfer = code_of(kTransfers, text("stream.color_transfer"), 13);
}

void ProbeAnswers::find_times(VideoFacts& facts) const {
  // Sound comes in blocks, so it tends to begin earlier and end later than the pictures. That would
  // be a hitch in a loop.
  constexpr double kSoundPaddingS = 0.1;
  const auto prefer_stream = [&](double of_file, double of_stream) {
    return 1000 * (std::abs(of_file - of_stream) < kSoundPaddingS ? of_stream : of_file);
  };
  const bool is_matroska = facts.container.starts_with("matroska");
  const double start_s = number("format.start_time");
  const double length_s = number("format.duration");
  // Matroska counts its duration from 0, wherever the first frame is.
  const double end_s = is_matroska && length_s > start_s ? length_s : start_s + length_s;
  const double stream_start_s = number("stream.start_time");
  facts.start_ms = prefer_stream(start_s, stream_start_s);
  if (length_s > 0) {
    const double stream_s = number("stream.duration");
    // Matroska tells a stream's end only in a tag.
    const double stream_end_s =
        stream_s > 0 ? stream_start_s + stream_s : clock_time_s(text("tag.duration"));
    const double end_ms = prefer_stream(end_s, stream_end_s > 0 ? stream_end_s : end_s);
    facts.duration_ms = std::max(end_ms - facts.start_ms, 0.0);
  }
  facts.states_its_end =
      facts.duration_ms > 0 && (is_matroska || facts.container.starts_with("mov"));

  constexpr double kLeastFps = 1e-6;
  const double mean_fps = number("stream.avg_frame_rate");
  facts.mean_fps = mean_fps < kLeastFps ? 0 : mean_fps;
  // The base rate is twice the true one for interlaced video, and the clock's for irregular times.
  const double base_fps = number("stream.r_frame_rate");
  const bool is_grid = base_fps > 0.9 * facts.mean_fps && base_fps < 1.9 * facts.mean_fps;
  facts.fps = is_grid ? base_fps : facts.mean_fps;

  // AVI stores only the order of decoding, so ffmpeg stamps each frame as late as it comes out.
  if (facts.container == "avi" && facts.fps > 0) {
    facts.start_ms += number("stream.has_b_frames") * 1000 / facts.fps;
  }
}

VideoFacts ProbeAnswers::facts() const {
  constexpr double kLibavutilOfFfmpeg6 = 58;
  VideoFacts facts;
  facts.container = text("format.format_name");
  facts.size = square_pixel_size();
  const bool on_its_side = std::abs(std::fmod(std::abs(number("stream.rotation")), 180) - 90) < 1;
  if (on_its_side) std::swap(facts.size.width, facts.size.height);
  facts.knows_fps_mode = number("library.major") >= kLibavutilOfFfmpeg6;
  find_colors(facts);
  find_times(facts);
  return facts;
}

}  // namespace gifwright::tools
