#include "formats/video/encoders.hpp"

#include <cmath>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// It gives a rate factor of 21 in x264 and 27 in VP9, where loss is hard to see.
constexpr double kDefaultVideoQuality = 75;
/// Old ffmpegs give the last frame the nominal time, and players may end when it begins. So a
/// longer one comes again, this long before the end at most.
constexpr double kLongestNominalFrameMs = 100;

double loss_of(const VideoPlan& plan) {
  return 100 - plan.options.quality.value_or(kDefaultVideoQuality);
}

double usual_frame_ms(const VideoPlan& plan) {
  return std::clamp(plan.pace.frame_ms(), 1.0, kLongestNominalFrameMs);
}

/// The longest nominal time with which an old ffmpeg gives the last frame its own. One that is only
/// a little longer than usual cannot come again, since that would leave a sliver. ffmpeg does not
/// believe a rate of 1,000 frames a second, and would guess another.
double ending_frame_ms(const VideoPlan& plan) {
  const double last_ms = std::max(plan.pace.last_frame_ms(), 2.0);
  return last_ms < 1.5 * usual_frame_ms(plan) ? last_ms : usual_frame_ms(plan);
}

/// For encoders that can only aim at a bit rate. It errs on the side of quality: a quarter of a bit
/// for each pixel at the default, and as in H.264 twice as much for every six steps less.
std::string bit_rate_for(const VideoPlan& plan, double quantizer) {
  constexpr double kBitsPerPixelAt21 = 0.25;
  constexpr double kLeastBitRate = 200e3;  // In a small picture, headers take much of it.
  constexpr double kMostBitRate = 200e6;   // Level 5.1 allows 240 million.
  const double pixel_rate = static_cast<double>(plan.size.area()) * 1000 / usual_frame_ms(plan);
  const double rate = pixel_rate * kBitsPerPixelAt21 * std::exp2((21 - quantizer) / 6);
  return fixed(std::clamp(rate, kLeastBitRate, kMostBitRate), 0);
}

std::vector<VideoEncoder> h264_encoders(const VideoPlan& plan) {
  const double quantizer = 12 + 0.36 * loss_of(plan);
  const auto effort = static_cast<std::size_t>(plan.options.png.effort);
  const std::string bit_rate = bit_rate_for(plan, quantizer);
  // The frame rate sets the level. It is rounded down, since many videos are right at a level's
  // limit.
  const double frame_us = std::ceil(1000 * usual_frame_ms(plan));
  std::vector<VideoEncoder> all{
      {"libx264",
       {"-crf", fixed(quantizer, 1), "-preset", std::array{"veryfast", "medium", "slower"}[effort],
        "-x264-params", "fps=1000000/" + fixed(frame_us, 0)},
       ending_frame_ms(plan)},
      // The others take their frame rate from the nominal time.
      {"libopenh264",
       {"-b:v", bit_rate, "-qmin", fixed(quantizer, 0), "-qmax", fixed(quantizer, 0)},
       usual_frame_ms(plan)}};
  // These need a system or a device, so one that is listed may still fail.
  for (const char* name : {"h264_videotoolbox", "h264_mf", "h264_nvenc", "h264_amf", "h264_qsv"})
    all.push_back({name, {"-b:v", bit_rate}, usual_frame_ms(plan)});
  return all;
}

std::vector<VideoEncoder> webm_encoders(const VideoPlan& plan) {
  const std::string quantizer = fixed(15 + 0.48 * loss_of(plan), 0);
  const char* speed = std::array{"5", "3", "1"}[static_cast<std::size_t>(plan.options.png.effort)];
  return {
      {"libvpx-vp9",
       {"-crf", quantizer, "-b:v", "0", "-cpu-used", speed, "-row-mt", "1", "-auto-alt-ref", "0"},
       ending_frame_ms(plan)},
      // VP8 has no mode of constant quality, so its quantizer is pinned between -crf and -qmax.
      // With -qmin, ffmpeg 4 would fail on alpha.
      {"libvpx",
       {"-crf", quantizer, "-qmax", quantizer, "-cpu-used", speed, "-auto-alt-ref", "0"},
       ending_frame_ms(plan)}};
}

}  // namespace

std::vector<VideoEncoder> encoders_for(const VideoPlan& plan) {
  return plan.format == Format::mp4 ? h264_encoders(plan) : webm_encoders(plan);
}

std::vector<std::string> installed_encoders() {
  Child ffmpeg({"ffmpeg", "-hide_banner", "-encoders"},
               {.unset = {"FFREPORT"}, .log = [](std::string_view) {}});
  ffmpeg.close_input();
  std::vector<std::string> names;
  // An encoder's line reads " V....D libx264   H.264 / AVC", and the legend's " V..... = Video".
  while (const std::optional line = ffmpeg.read_line()) {
    std::vector words = split(*line, ' ');
    std::erase(words, "");
    if (words.size() > 1 && words[0].size() == 6 && words[1] != "=") names.emplace_back(words[1]);
  }
  return ffmpeg.wait() ? std::vector<std::string>() : names;
}

}  // namespace gifwright::tools
