#include "formats/video/facts.hpp"

#include <cmath>
#include <sstream>

namespace gifwright::tools {
namespace {

constexpr double kLibavutilOfFfmpeg5 = 57;
constexpr double kLibavutilOfFfmpeg6 = 58;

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
constexpr std::array<CodeName, 7> kTransfers{{{"bt470bg", 5},
                                              {"linear", 8},
                                              {"log100", 9},
                                              {"log316", 10},
                                              {"smpte2084", 16},
                                              {"smpte428", 17},
                                              {"arib-std-b67", 18}}};

std::uint8_t code_of(std::span<const CodeName> names, std::string_view name, std::uint8_t other) {
  const auto found = std::ranges::find(names, name, &CodeName::first);
  return found == names.end() ? other : found->second;
}

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

/// Side data may stand in the container, or in the coded frames, which outrank it.
std::string side_data(const ProbeAnswers& answers, const std::string& key) {
  const std::string of_frame = answers.text("frame." + key);
  return of_frame.empty() ? answers.text("stream." + key) : of_frame;
}

/// Without the container's crop, which the same versions of ffmpeg apply and of ffprobe tell.
/// Pixels that are not square are stretched and never squeezed, as HTML prescribes.
void find_sizes(const ProbeAnswers& answers, VideoFacts& facts) {
  // Encoders state aspects like 1201:1200 to make up for rounding a size. Resampling for those
  // would blur every letter. The nearest that is meant, PAL's 16:15, is far outside.
  constexpr double kRoundingOfAspect = 0.01;
  const auto of_stream = [&](const std::string& key) { return answers.number("stream." + key); };
  const auto side = [](double length) {
    return static_cast<std::uint32_t>(length > 0 ? std::min<double>(length + 0.5, INT32_MAX) : 0);
  };
  const double width = of_stream("width") - of_stream("crop_left") - of_stream("crop_right");
  const double height = of_stream("height") - of_stream("crop_top") - of_stream("crop_bottom");
  const double stated = of_stream("sample_aspect_ratio");
  const double aspect = stated > 0 && std::abs(stated - 1) > kRoundingOfAspect ? stated : 1;
  facts.stored_size = {0, 0, side(width), side(height)};
  facts.size = {0, 0, side(width * std::max(aspect, 1.0)), side(height / std::min(aspect, 1.0))};
}

/// From a display matrix, which comes as "\n00000000: a b u\n00000001: c d v\n...", and takes (x,
/// y) to (ax + cy, bx + dy). As in browsers, only whole quarter turns and mirrors count.
Orientation orientation_of(const std::string& matrix) {
  std::array<std::array<double, 2>, 2> rows{};
  std::istringstream text(matrix);
  for (auto& row : rows) text.ignore(std::ssize(matrix), ':') >> row[0] >> row[1];
  const auto [a, b] = rows[0];
  const auto [c, d] = rows[1];
  if (std::abs(b) > std::abs(a)) return {.transpose = true, .mirror_x = c < 0, .mirror_y = b < 0};
  return {.mirror_x = a < 0, .mirror_y = d < 0};
}

Orientation find_orientation(const ProbeAnswers& answers) {
  Orientation found = orientation_of(side_data(answers, "displaymatrix"));
  // ffprobe 4 has the quarter turns of H.264's and HEVC's own messages the wrong way round.
  const bool is_reversed = answers.number("library.major") < kLibavutilOfFfmpeg5 &&
                           answers.text("stream.displaymatrix").empty() &&
                           is_one_of(answers.text("stream.codec_name"), {"h264", "hevc"});
  if (is_reversed && found.transpose) std::swap(found.mirror_x, found.mirror_y);
  return found;
}

ColorMatrix matrix_of(const ProbeAnswers& answers, const Rect& size) {
  constexpr std::uint32_t kHighDefinitionRows = 720;
  const std::string stated = answers.text("stream.color_space");
  if (stated == "bt709") return ColorMatrix::bt709;
  if (is_one_of(stated, {"bt470bg", "smpte170m", "fcc"})) return ColorMatrix::bt601;
  if (stated == "smpte240m") return ColorMatrix::smpte240m;
  if (stated == "ycgco") return ColorMatrix::ycgco;
  if (stated.starts_with("bt2020") || stated.starts_with("chroma-derived") || stated == "ictcp") {
    return ColorMatrix::bt2020;  // The nearest, for all but the first of them.
  }
  // Where the file does not say, ffmpeg takes BT.601, and so does Chromium for the newer codecs.
  // For the older ones it goes by the size.
  const bool is_newer = is_one_of(answers.text("stream.codec_name"), {"vp9", "av1"});
  return !is_newer && size.height >= kHighDefinitionRows ? ColorMatrix::bt709 : ColorMatrix::bt601;
}

void find_colors(const ProbeAnswers& answers, VideoFacts& facts) {
  const std::string codec = answers.text("stream.codec_name");
  // ffmpeg's own decoders for these pass over WebM's second stream, which holds the alpha.
  if (answers.number("tag.alpha_mode") == 1 && is_one_of(codec, {"vp8", "vp9"})) {
    facts.decoder = codec == "vp8" ? "libvpx" : "libvpx-vp9";
  }
  facts.pixel_format = answers.text("stream.pix_fmt");
  facts.is_opaque = facts.decoder.empty() && facts.pixel_format.starts_with("yuv") &&
                    !facts.pixel_format.starts_with("yuva");
  facts.matrix = matrix_of(answers, facts.size);
  facts.states_usual_matrix =
      is_one_of(answers.text("stream.color_space"),
                {"gbr", "bt709", "fcc", "bt470bg", "smpte170m", "smpte240m", "bt2020nc"});
  facts.is_full_range =
      answers.text("stream.color_range") == "pc" || facts.pixel_format.starts_with("yuvj");
  facts.colors.primaries = code_of(kPrimaries, answers.text("stream.color_primaries"), 1);
  facts.colors.transfer = code_of(kTransfers, answers.text("stream.color_transfer"), 13);
  // The brightest pixel, or else the most that the display on which it was made could show.
  for (const char* key : {"max_luminance", "max_content"}) {
    const double nits = parse_ffmpeg_number(side_data(answers, key)).value_or(0);
    if (nits > 0) facts.colors.peak_nits = nits;
  }
}

/// Where a codec has both modes, ffprobe does not tell which. Then it is the profile that lossless
/// H.264 needs, or samples in RGB, that speak for it.
bool is_stored_exactly(const ProbeAnswers& answers) {
  const std::string format = answers.text("stream.pix_fmt");
  return !format.starts_with("yuv") && !format.starts_with("gray")
             ? !is_one_of(answers.text("stream.codec_name"), {"cinepak", "msvideo1", "rpza"})
             : answers.text("stream.profile") == "High 4:4:4 Predictive" ||
                   is_one_of(answers.text("stream.codec_name"),
                             {"rawvideo", "ffv1", "ffvhuff", "huffyuv", "utvideo", "magicyuv",
                              "lagarith", "png", "qtrle", "v210", "zlib"});
}

}  // namespace

VideoFacts::VideoFacts(const ProbeAnswers& answers)
    : container(answers.text("format.format_name")),
      orientation(find_orientation(answers)),
      is_lossless(is_stored_exactly(answers)),
      times(answers) {
  knows_fps_mode = answers.number("library.major") >= kLibavutilOfFfmpeg6;
  may_be_interlaced = times.is_broadcast() || answers.number("frame.interlaced_frame") == 1 ||
                      is_one_of(answers.text("stream.field_order"), {"tt", "bb", "tb", "bt"});
  find_sizes(answers, *this);
  find_colors(answers, *this);
  size = orientation.shown_size(size.width, size.height);
  stored_size = orientation.shown_size(stored_size.width, stored_size.height);
}

}  // namespace gifwright::tools
