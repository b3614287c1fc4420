#include "formats/video/probe.hpp"

#include "formats/identify.hpp"
#include "formats/video/ffmpeg.hpp"

namespace gifwright::tools {
namespace {

/// ffmpeg has no list of what it must not open, only one of what it may, and it names the format
/// that it refuses. So these are allowed at once, and any other after a look at its name.
constexpr const char* kUsualContainers = "mov,matroska,avi,mpegts,mpeg,flv,ogg,asf,yuv4mpegpipe";

/// Demuxers that open the files or addresses which their input names, or run it as a script.
constexpr std::array kPlaylists{"avisynth", "concat", "dash", "hls", "imf",         "image2",
                                "rtp",      "rtsp",   "sap",  "sdp", "vapoursynth", "vobsub"};

void check_container(const std::string& container, const InputFile& video) {
  if (std::ranges::count(kPlaylists, container.substr(0, container.find(','))) > 0) {
    throw FileError(video.name(), std::string("this is ") + kPlaylistAdvice);
  }
  if (container.ends_with("_pipe")) {
    throw FileError(video.name(), "this is an image in the format " +
                                      container.substr(0, container.find('_')) +
                                      "; convert it to PNG, which png2gif takes");
  }
}

ProbeAnswers ask(const InputFile& video, const Limits& limits) {
  for (std::string containers = kUsualContainers;;) {
    Ffmpeg ffprobe({"ffprobe", "-select_streams", "V:0", "-of", "flat", "-show_entries",
                    ProbeAnswers::kEntries},
                   {}, video, containers, limits);
    ProbeAnswers answers;
    while (const std::optional line = ffprobe.child().read_line()) answers.take(*line);
    const std::optional failure = ffprobe.finish();
    if (!failure) return answers;

    const FfmpegLog& log = ffprobe.log();
    if (!log.refused_format.empty() && containers == kUsualContainers) {
      containers = log.refused_format;
      check_container(containers, video);
    } else if (log.error().empty()) {
      throw FileError(video.name(), *failure);
    } else if (is_video(video.head())) {
      throw FileError(video.name(), "the video is damaged or cut short: " + log.error());
    } else {
      refuse_as_frames(video);
    }
  }
}

/// For a header that lacks the duration or the rate, as that of a browser's recording does. Reading
/// the packets takes little time beside decoding them.
void count_packets(VideoFacts& facts, const InputFile& video, const Limits& limits) {
  Ffmpeg ffprobe(
      {"ffprobe", "-select_streams", "V:0", "-of", "csv=p=0", "-show_entries", "packet=pts_time"},
      {}, video, facts.container, limits);
  double packets = 0;
  double last_ms = 0;
  while (const std::optional line = ffprobe.child().read_line()) {
    if (line->empty()) continue;
    ++packets;
    last_ms = std::max(last_ms, 1000 * parse_ffmpeg_number(*line).value_or(0) - facts.start_ms);
  }
  if (const std::optional failure = ffprobe.finish()) throw FileError(video.name(), *failure);
  constexpr double kAssumedFps = 25;  // As in ffmpeg.
  if (facts.fps == 0) {
    facts.fps = facts.mean_fps =
        packets > 1 && last_ms > 0 ? 1000 * (packets - 1) / last_ms : kAssumedFps;
  }
  if (facts.duration_ms == 0) {
    facts.duration_ms = last_ms > 0 ? last_ms + 1000 / facts.fps : 1000 * packets / facts.fps;
  }
}

}  // namespace

VideoFacts probe_video(const InputFile& video, const Limits& limits) {
  const ProbeAnswers answers = ask(video, limits);
  if (!answers.has_picture()) {
    throw FileError(video.name(), "the file has no picture, only sound or other data");
  }
  VideoFacts facts = answers.facts();
  if (facts.size.empty()) {
    throw FileError(video.name(), "the video is damaged or cut short: its pictures have no size");
  }
  if (facts.duration_ms == 0 || facts.fps == 0) count_packets(facts, video, limits);
  return facts;
}

}  // namespace gifwright::tools
