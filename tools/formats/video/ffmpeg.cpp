#include "formats/video/ffmpeg.hpp"

#include "formats/identify.hpp"

namespace gifwright::tools {
namespace {

/// It only has to bound the child's memory. Decoders count their padding too, so it has room.
std::uint64_t decoder_pixel_limit(const Limits& limits) {
  constexpr std::uint64_t kPadding = 1 << 22;
  return std::min<std::uint64_t>(limits.max_pixels, INT32_MAX - kPadding) + kPadding;
}

}  // namespace

Ffmpeg::Ffmpeg(Arguments command, const Arguments& output_options, const InputFile& video,
               const std::string& containers, const Limits& limits, std::uint64_t lead_bytes)
    : program_(command[0]), name_(video.name()), log_{containers} {
  command.insert(command.end(), {"-v", "level+warning", "-protocol_whitelist", "file",
                                 "-format_whitelist", containers, "-max_pixels",
                                 std::to_string(decoder_pixel_limit(limits)), "-i", kVideoUrl});
  command.insert(command.end(), output_options.begin(), output_options.end());
  // These would color the log, and write a copy of it into the current folder.
  const Arguments unset{"AV_LOG_FORCE_COLOR", "FFREPORT"};
  try {
    child_.emplace(command, unset, video.file(), lead_bytes,
                   std::bind_front(&FfmpegLog::take, &log_));
  } catch (const NoSuchProgram& why) {
    throw FileError(name_,
                    std::string(is_video(video.head())
                                    ? "reading a video"
                                    : "not a PNG, JPEG, WebP or GIF, and trying it as a video") +
                        " needs ffmpeg, but " + why.what() +
                        "; install it, as with: sudo apt install ffmpeg");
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
