#include "formats/video/writer.hpp"

#include <cmath>

#include "formats/canvas.hpp"
#include "formats/pixels.hpp"
#include "formats/video/encoders.hpp"
#include "formats/video/log.hpp"
#include "formats/video/matroska.hpp"
#include "os/child.hpp"
#include "os/input.hpp"
#include "os/program.hpp"
#include "os/temporary_name.hpp"
#include "os/temporary_path.hpp"

namespace gifwright::tools {
namespace {

/// The video names its matrix. It is also the one that players guess from the size if they do not
/// look.
std::string matrix_for(const Rect& size) {
  return size.width >= 1280 || size.height > 576 ? "bt709" : "smpte170m";
}

Arguments container_options(Format format) {
  if (format == Format::webm) return {"-f", "webm"};
  // With frames out of order, the muxer gets the length of an uneven video wrong.
  return {"-bf", "0", "-movflags", "+faststart", "-f", "mp4"};
}

Arguments encoding_command(const VideoPlan& plan, const VideoEncoder& encoder,
                           const char* timing_option, const std::string& path) {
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
        {"-c:v", encoder.name},
        encoder.options,
        container_options(plan.format)}) {
    command.insert(command.end(), more.begin(), more.end());
  }
  command.push_back("file:" + path);
  return command;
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
  VideoFeed(Child& ffmpeg, const VideoPlan& plan, double nominal_ms)
      : ffmpeg_(ffmpeg),
        plan_(plan),
        picture_(video_size(plan.format, plan.size)),
        nominal_ms_(nominal_ms) {
    ffmpeg_.write(matroska_start(picture_.rect(), nominal_ms_));
  }

  bool add(const OutputFrame& frame) {
    if (rect_of(frame.picture) != plan_.size)
      throw FileError("the input", "it changed while it was read");
    center_on(picture_, frame.picture);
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
std::optional<std::string> run_ffmpeg(const Arguments& command, const VideoPlan& plan,
                                      double nominal_ms, const Play& play) {
  // Naming the demuxer makes the first error count, and not the closing one about the output.
  FfmpegLog log{"matroska,webm", command.back()};
  Child ffmpeg(command, {.unset = {"AV_LOG_FORCE_COLOR", "FFREPORT"},
                         .log = std::bind_front(&FfmpegLog::take, &log)});
  VideoFeed feed(ffmpeg, plan, nominal_ms);
  bool took_all = true;
  play([&](const OutputFrame& frame) { return took_all = feed.add(frame); });
  // ffmpeg 4 exits with 0 when the disk is too full for the file's end.
  const std::optional failure = ffmpeg.wait();
  if (!failure && took_all && log.error().empty()) return std::nullopt;
  return "ffmpeg " + failure.value_or("did not finish") +
         (log.error().empty() ? "" : ": " + log.error());
}

std::optional<std::string> run_encoder(const VideoEncoder& encoder, const VideoPlan& plan,
                                       const std::string& path, const Play& play) {
  const auto run_with = [&](const char* timing_option) {
    return run_ffmpeg(encoding_command(plan, encoder, timing_option, path), plan,
                      encoder.nominal_frame_ms, play);
  };
  // ffmpeg 5.1 renamed this option. Asking for the version would take as long as a small job.
  const std::optional failure = run_with("-fps_mode");
  return failure && failure->find("fps_mode") != std::string::npos ? run_with("-vsync") : failure;
}

/// Returns a warning if the usual encoder was not the one. Errors are about the file `name`.
std::optional<std::string> run_any_encoder(const VideoPlan& plan, const std::string& path,
                                           const std::string& name, const Play& play) {
  const std::vector encoders = encoders_for(plan);
  const std::optional failure = run_encoder(encoders[0], plan, path, play);
  if (!failure) return std::nullopt;
  // The list is asked for only now, since that too takes as long as a small job.
  const std::vector installed = installed_encoders();
  const auto is_installed = [&](const VideoEncoder& encoder) {
    return std::ranges::count(installed, encoder.name) > 0;
  };
  if (installed.empty() || is_installed(encoders[0])) throw EncodingError(name, *failure);

  const std::string lack = "this ffmpeg was built without the encoder " + encoders[0].name;
  std::string failed;
  for (const VideoEncoder& encoder : encoders) {
    if (!is_installed(encoder)) continue;
    const std::optional why = run_encoder(encoder, plan, path, play);
    if (!why) return lack + ", so " + encoder.name + " is used, which may need more bytes";
    if (failed.empty()) failed = " that works (with " + encoder.name + ", " + *why + ")";
  }
  throw NotInstalled(name, lack + ", and has no other for " +
                               (plan.format == Format::mp4 ? "H.264" : "WebM") + failed +
                               "; install one that has it, or write a .webp");
}

}  // namespace

Rect video_size(Format format, const Rect& size) {
  return format == Format::mp4
             ? Rect{0, 0, size.width + size.width % 2, size.height + size.height % 2}
             : size;
}

Draft encode_video(const VideoPlan& plan, const Play& play, const std::string& name) {
  // Both containers have their length and index at the start, which ffmpeg cannot give a pipe.
  const auto temporary = std::make_shared<TemporaryPath>();
  const std::string& path = temporary->path();
  std::optional<std::string> warning;
  try {
    warning = run_any_encoder(plan, path, name, play);
  } catch (const NoSuchProgram& why) {
    throw NotInstalled(name, std::string("writing a video needs ffmpeg, but ") + why.what() + "; " +
                                 how_to_install(Extra::ffmpeg));
  }
  const std::uint64_t bytes = InputFile(path, InputFile::Reading::once).size().value_or(0);
  if (bytes == 0) throw EncodingError(name, "ffmpeg wrote nothing");
  return {.bytes = bytes,
          .write_to =
              [temporary](OutputFile& output) {
                InputFile(temporary->path(), InputFile::Reading::once)
                    .for_each_piece(std::bind_front(&OutputFile::write, &output));
              },
          .bytes_if_scaled = [bytes](double factor) { return factor * static_cast<double>(bytes); },
          .warning = warning};
}

}  // namespace gifwright::tools
