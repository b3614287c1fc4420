#include "formats/video/writer.hpp"

#include <array>
#include <cmath>

#include "formats/pixels.hpp"
#include "formats/video/log.hpp"
#include "formats/video/matroska.hpp"
#include "os/child.hpp"
#include "os/input.hpp"
#include "os/program.hpp"
#include "os/temporary_name.hpp"

namespace gifwright::tools {
namespace {

/// It gives a rate factor of 21 in x264 and 27 in VP9, where loss is hard to see.
constexpr double kDefaultVideoQuality = 75;
/// Old ffmpegs give the last frame the nominal time, and players may end when it begins. So a
/// longer one comes again, this long before the end at most.
constexpr double kLongestNominalFrameMs = 100;

/// The video names its matrix. It is also the one that players guess from the size if they do not
/// look.
std::string matrix_for(const Rect& size) {
  return size.width >= 1280 || size.height > 576 ? "bt709" : "smpte170m";
}

double usual_frame_ms(const VideoPlan& plan) {
  return std::clamp(plan.pace.frame_ms(), 1.0, kLongestNominalFrameMs);
}

/// Rounded down, since many a video is right at the limit of its level.
std::string frame_rate(const VideoPlan& plan) {
  return "1000000/" + fixed(std::ceil(1000 * usual_frame_ms(plan)), 0);
}

Arguments codec_options(const VideoPlan& plan) {
  const double loss = 100 - plan.options.quality.value_or(kDefaultVideoQuality);
  const auto effort = static_cast<std::size_t>(plan.options.png.effort);
  if (plan.format == Format::mp4) {
    // With frames out of order, the muxer gets the length of an uneven video wrong.
    return {"-c:v",         "libx264",
            "-crf",         fixed(12 + 0.36 * loss, 1),
            "-preset",      std::array{"veryfast", "medium", "slower"}[effort],
            "-bf",          "0",
            "-x264-params", "fps=" + frame_rate(plan),
            "-movflags",    "+faststart",
            "-f",           "mp4"};
  }
  return {"-c:v",    "libvpx-vp9", "-crf",          fixed(15 + 0.48 * loss, 0),
          "-b:v",    "0",          "-cpu-used",     std::array{"5", "3", "1"}[effort],
          "-row-mt", "1",          "-auto-alt-ref", "0",
          "-f",      "webm"};
}

Arguments encoding_command(const VideoPlan& plan, const char* timing_option,
                           const std::string& path) {
  const std::string pixel_format = plan.has_alpha ? "yuva420p" : "yuv420p";
  const std::string matrix = matrix_for(plan.size);
  const std::string filters =
      "scale=out_range=tv:flags=bicubic+accurate_rnd+full_chroma_inp:out_color_matrix=" + matrix +
      ",setparams=range=tv:color_primaries=bt709:color_trc=iec61966-2-1:colorspace=" + matrix;
  Arguments command{"ffmpeg", "-v", "level+error", "-nostdin", "-xerror", "-y"};
  for (const Arguments& more :
       {Arguments{"-f", "matroska", "-i", "pipe:0"},
        {timing_option, "passthrough", "-enc_time_base", "1:1000"},
        {"-vf", filters, "-pix_fmt", pixel_format, "-color_range", "tv", "-colorspace", matrix},
        {"-color_primaries", "bt709", "-color_trc", "iec61966-2-1"},
        {"-threads", std::to_string(plan.threads), "-fflags", "+bitexact"},
        codec_options(plan)}) {
    command.insert(command.end(), more.begin(), more.end());
  }
  command.push_back("file:" + path);
  return command;
}

void continue_edges(Picture& padded, const ImageView& picture) {
  const Rect& size = padded.rect();
  for (std::uint32_t y = 0; y < size.height; ++y) {
    const std::span row = row_of(picture, std::min(y, picture.height - 1));
    std::ranges::copy(row, padded.at(0, y));
    *padded.at(size.width - 1, y) = row.back();
  }
}

/// Neighbors share their color in a video, so the black of clear pixels would darken every edge.
/// This gives those near an edge its color.
void spread_colors(Picture& picture) {
  const std::span pixels = picture.pixels();
  const std::size_t width = picture.rect().width;
  const auto fill = [](Pixel& pixel, Pixel neighbor) {
    pixel = pixel == kTransparent ? neighbor & ~kOpaqueBlack : pixel;
  };
  for (const std::size_t step : {std::size_t{1}, width, std::size_t{2}, 2 * width}) {
    for (std::size_t i = 0; i + step < pixels.size(); ++i) fill(pixels[i], pixels[i + step]);
    for (std::size_t i = pixels.size(); i-- > step;) fill(pixels[i], pixels[i - step]);
  }
}

/// Sends frames to ffmpeg, for as long as that listens.
class VideoFeed {
 public:
  VideoFeed(Child& ffmpeg, const VideoPlan& plan)
      : ffmpeg_(ffmpeg),
        plan_(plan),
        picture_(video_size(plan.format, plan.size)),
        nominal_ms_(std::clamp(plan.pace.last_frame_ms(), 1.0, usual_frame_ms(plan))) {
    ffmpeg_.write(matroska_start(picture_.rect(), nominal_ms_));
  }

  bool add(const OutputFrame& frame) {
    if (rect_of(frame.picture) != plan_.size)
      throw FileError("the input", "it changed while it was read");
    continue_edges(picture_, frame.picture);
    if (plan_.has_alpha) spread_colors(picture_);
    now_ms_ += frame.duration_ms;
    if (++frames_ < plan_.frames) return send_until(now_ms_);
    return send_until(now_ms_ - nominal_ms_, nominal_ms_ / 2) &&
           send_until(std::max(now_ms_, static_cast<double>(sent_ms_ + 1)));
  }

 private:
  /// A frame that would last less than `least_ms` gives its time to the next.
  bool send_until(double time_ms, double least_ms = 1) {
    const double duration_ms = std::round(time_ms) - static_cast<double>(sent_ms_);
    if (duration_ms < std::max(least_ms, 1.0)) return true;
    const std::uint64_t start_ms = sent_ms_;
    sent_ms_ += static_cast<std::uint64_t>(duration_ms);
    return ffmpeg_.write(matroska_frame_start(picture_.rect(), start_ms, sent_ms_ - start_ms)) &&
           ffmpeg_.write(bytes_of(picture_));
  }

  Child& ffmpeg_;
  const VideoPlan& plan_;
  Picture picture_;
  double nominal_ms_;
  double now_ms_ = 0;
  std::uint64_t sent_ms_ = 0;
  std::uint64_t frames_ = 0;
};

/// Returns how it failed, if it did.
std::optional<std::string> run_encoder(const Arguments& command, const VideoPlan& plan,
                                       const std::function<void(const PictureSink&)>& play) {
  FfmpegLog log{"", command.back()};
  Child ffmpeg(command, {.unset = {"AV_LOG_FORCE_COLOR", "FFREPORT"},
                         .log = std::bind_front(&FfmpegLog::take, &log)});
  VideoFeed feed(ffmpeg, plan);
  bool took_all = true;
  play([&](const OutputFrame& frame) { return took_all = feed.add(frame); });
  // ffmpeg 4 exits with 0 when the disk is too full for the file's end.
  const std::optional failure = ffmpeg.wait();
  if (!failure && took_all && log.error().empty()) return std::nullopt;
  return "ffmpeg " + failure.value_or("did not finish") +
         (log.error().empty() ? "" : ": " + log.error());
}

}  // namespace

Rect video_size(Format format, const Rect& size) {
  return format == Format::mp4
             ? Rect{0, 0, size.width + size.width % 2, size.height + size.height % 2}
             : size;
}

void encode_video(OutputFile& output, const VideoPlan& plan,
                  const std::function<void(const PictureSink&)>& play) {
  // Both containers have their length and index at the start, which ffmpeg cannot give a pipe.
  std::string path;
  static_cast<void>(File::temporary(path));
  const TemporaryName temporary(path);
  std::optional<std::string> failure;
  try {
    // ffmpeg 5.1 renamed this option. Asking for the version would take as long as a small job.
    failure = run_encoder(encoding_command(plan, "-fps_mode", path), plan, play);
    if (failure && failure->find("fps_mode") != std::string::npos)
      failure = run_encoder(encoding_command(plan, "-vsync", path), plan, play);
  } catch (const NoSuchProgram& why) {
    failure = std::string("writing a video needs ffmpeg, but ") + why.what() + "; " +
              how_to_install(Extra::ffmpeg);
  }
  if (failure) throw FileError(output.name(), *failure);
  const InputFile video(path, InputFile::Reading::once);
  if (video.head().empty()) throw FileError(output.name(), "ffmpeg wrote nothing");
  video.for_each_piece(std::bind_front(&OutputFile::write, &output));
}

}  // namespace gifwright::tools
