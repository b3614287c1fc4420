#include "encoding/summary.hpp"

#include <algorithm>
#include <cmath>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr double kPoorQuality = 30;
constexpr std::uint64_t kGreatBytes = 20'000'000;
/// Fewer frames than this a second no longer look like motion.
constexpr double kLeastSmoothFps = 10;

/// Equal frames have been merged, so this is a mean.
double fps_of(const EncodeReport& report) {
  if (report.frames < 2 || report.duration_ms == 0) return 0;
  return 1000 * static_cast<double>(report.frames) / static_cast<double>(report.duration_ms);
}

/// The budget only goes as far down as looks best, so it may as well have room.
std::string min_width_option(const EncodeReport& report) {
  return "--min-width " + std::to_string(std::max(report.width / 4, 1U));
}

std::string remedy_for_quality(const EncodeReport& report, const EncoderOptions& options,
                               bool is_timed) {
  if (options.min_width == 0 || report.width <= options.min_width) {
    return min_width_option(report) + " allows a smaller picture, which may look better";
  }
  const auto half_fps = static_cast<int>(std::lround(fps_of(report) / 2));
  if (is_timed && half_fps >= kLeastSmoothFps) {
    return "--fps " + std::to_string(half_fps) + " leaves more bytes for each frame";
  }
  return "a larger --max-size would raise it";
}

}  // namespace

std::string summarize(const EncodeReport& report) {
  std::string text =
      dimensions(report.width, report.height) + ", " + count_of(report.frames, "frame");
  if (const double fps = fps_of(report); fps > 0) {
    const std::string rate = fixed(fps, fps < 1 ? 3 : 1);
    text += " at " + (rate.ends_with(".0") ? fixed(fps, 0) : rate) + " fps";
  }
  if (const std::optional<double> quality = report.quality) {
    // 100 promises more than a high quality, so nothing is rounded up to it.
    text += ", quality " + fixed(*quality < 100 ? std::min(*quality, 99.0) : 100, 0);
  }
  return text + ", " + byte_count(report.bytes);
}

std::optional<std::string> advise(const EncodeReport& report, const EncoderOptions& options,
                                  bool is_timed) {
  if (options.max_bytes == 0) {
    if (report.bytes <= kGreatBytes) return std::nullopt;
    return byte_count(report.bytes) + " is more than most sites take; --max-size 8M " +
           min_width_option(report) + " makes the best GIF that fits 8 MB";
  }
  const double quality = report.quality.value_or(100);
  // Whoever asks for a poor quality needs no advice.
  if (quality >= kPoorQuality || options.quality.value_or(100) <= kPoorQuality) return std::nullopt;
  return "--max-size left only quality " + fixed(quality, 0) + "; " +
         remedy_for_quality(report, options, is_timed);
}

}  // namespace gifwright::tools
