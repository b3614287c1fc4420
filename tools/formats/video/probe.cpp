#include "formats/video/probe.hpp"

#include "formats/identify.hpp"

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

ProbeAnswers ask(const VideoFile& file) {
  const InputFile& video = *file.input;
  for (std::string containers = kUsualContainers;;) {
    // Of the first frame only the headers matter.
    Ffmpeg ffprobe(
        {"ffprobe", "-select_streams", "V:0", "-read_intervals", "%+#1", "-skip_loop_filter", "all",
         "-of", "flat", "-show_entries", ProbeAnswers::kEntries},
        {}, file, containers);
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

/// Reading the packets takes little time beside decoding them.
void scan_packets(VideoFacts& facts, const VideoFile& video) {
  Ffmpeg ffprobe({"ffprobe", "-select_streams", "V:0", "-of", "csv=p=0", "-show_entries",
                  VideoTimes::kPacketEntries},
                 {}, video, facts.container);
  while (const std::optional line = ffprobe.child().read_line()) facts.times.take_packet(*line);
  if (const std::optional failure = ffprobe.finish())
    throw FileError(video.input->name(), *failure);
  facts.times.end_packets();
}

}  // namespace

VideoFacts probe_video(const VideoFile& video) {
  const std::string& name = video.input->name();
  const ProbeAnswers answers = ask(video);
  if (answers.text("stream.index").empty()) {
    throw FileError(name, "the file has no picture, only sound or other data");
  }
  VideoFacts facts(answers);
  if (facts.size.empty()) {
    throw FileError(name, "the video is damaged or cut short: its pictures have no size");
  }
  if (facts.times.needs_packets()) scan_packets(facts, video);
  return facts;
}

}  // namespace gifwright::tools
