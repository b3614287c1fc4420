#include "formats/video/ffmpeg.hpp"

#include "formats/identify.hpp"
#include "os/program.hpp"

namespace gifwright::tools {
namespace {

/// It only has to bound the child's memory. Decoders count their padding too, so it has room.
std::uint64_t decoder_pixel_limit(const Limits& limits) {
  constexpr std::uint64_t kPadding = 1 << 22;
  return std::min<std::uint64_t>(limits.max_pixels, INT32_MAX - kPadding) + kPadding;
}

/// "file:" keeps a name from being an option or a protocol. But ffmpeg also takes "%d.png" for a
/// pattern of files, and goes by a name's ending where the content leaves doubt.
std::string url_of(InputFile& input) {
  std::string path;
  if (is_video(input.head())) path = input.path_for_others(InputFile::Name::shown);
  if (path.empty() || path.find_first_of("%*?{") != std::string::npos) {
    path = input.path_for_others(InputFile::Name::hidden);
  }
  return "file:" + path;
}

}  // namespace

VideoFile::VideoFile(std::shared_ptr<InputFile> file, const Limits& pixel_limits)
    : input(std::move(file)), limits(pixel_limits), url(url_of(*input)) {}

Ffmpeg::Ffmpeg(Arguments command, const Arguments& output_options, const VideoFile& video,
               const std::string& containers, std::uint64_t lead_bytes)
    : program_(command[0]), name_(video.input->name()), log_{containers, video.url} {
  command.insert(
      command.end(),
      {"-v", "level+warning", "-protocol_whitelist", "file", "-format_whitelist", containers,
       "-max_pixels", std::to_string(decoder_pixel_limit(video.limits)), "-i", video.url});
  command.insert(command.end(), output_options.begin(), output_options.end());
  // These would color the log, and write a copy of it into the current folder.
  const Arguments unset{"AV_LOG_FORCE_COLOR", "FFREPORT"};
  try {
    child_.emplace(command,
                   Child::Options{unset, lead_bytes, std::bind_front(&FfmpegLog::take, &log_)});
    child_->close_input();
  } catch (const NoSuchProgram& why) {
    throw NotInstalled(
        name_, std::string(is_video(video.input->head())
                               ? "reading a video"
                               : "not a PNG, JPEG, WebP or GIF, and trying it as a video") +
                   " needs ffmpeg, but " + why.what() + "; " + how_to_install(Extra::ffmpeg));
  }
}

std::optional<std::string> Ffmpeg::finish() {
  const std::optional failure = child_->wait();
  if (log_.over_pixel_limit) {
    Relay(name_).check({ErrorCode::too_many_pixels, "the pixels of a frame are over the limit"});
  }
  if (!failure) return std::nullopt;
  return program_ + " " + *failure + (log_.error().empty() ? "" : ": " + log_.error());
}

}  // namespace gifwright::tools
