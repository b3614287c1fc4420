#include "formats/video/frames.hpp"

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// More gain little, and each holds frames of its own.
constexpr unsigned kMaxDecoderThreads = 8;
/// How far ffmpeg may work ahead. Its errors do not say which frame they are about, so with more,
/// damage long after the wanted part would count.
constexpr std::uint64_t kLeadFrames = 4;
/// A step back in time that is larger than this is a clock that starts anew, as in joined files.
constexpr double kMaxJitterMs = 500;

Arguments input_options(const VideoFacts& facts, double from_ms, unsigned threads) {
  const std::string count = std::to_string(std::min(threads, kMaxDecoderThreads));
  // With the file's own time stamps, a frame has the same time wherever playing began.
  Arguments options{"ffmpeg", "-nostdin", "-copyts", "-threads", count, "-filter_threads", count};
  if (!facts.decoder.empty()) options.insert(options.end(), {"-c:v", facts.decoder});
  if (from_ms > 0) options.insert(options.end(), {"-ss", fixed(from_ms / 1000, 6)});
  return options;
}

/// ffmpeg has turned the frames upright before these.
std::string filters(const VideoFacts& facts) {
  const std::string width = std::to_string(facts.size.width);
  const std::string height = std::to_string(facts.size.height);
  // Where the shape changes on the way, as in a call from a phone that is turned, there are bars.
  const std::string keeps_shape = "lt(abs(dar*" + height + "/" + width + "-1),0.05)";
  const auto side = [&](const std::string& full, const std::string& fitting) {
    return "'if(" + keeps_shape + "," + full + ",clip(" + fitting + ",1," + full + "))'";
  };
  // Without these flags, colors are off by up to 3, differ between CPUs, and have blocky edges.
  return "scale=w=" + side(width, height + "*dar") + ":h=" + side(height, width + "/dar") +
         ":in_color_matrix=" + facts.matrix +
         ":flags=bicubic+accurate_rnd+full_chroma_int+bitexact,format=rgba,"
         "pad=" +
         width + ":" + height +
         ":-1:-1,"
         // The filter that prints times passes over frames that have no metadata.
         "settb=1/1000000,metadata=add:key=timed:value=1,"
         "metadata=print:key=timed:direct=1:file='pipe\\:3',"
         // The muxer would complain of times that do not rise.
         "setpts=N*1000000";
}

Arguments output_options(const VideoFacts& facts) {
  return {"-map",
          "0:V:0",
          "-vf",
          filters(facts),
          facts.knows_fps_mode ? "-fps_mode" : "-vsync",
          "passthrough",
          "-enc_time_base",
          "1:1",
          "-threads",
          "1",
          "-flush_packets",
          "1",
          "-f",
          "rawvideo",
          "pipe:1"};
}

}  // namespace

VideoFrames::VideoFrames(const InputFile& video, const VideoFacts& facts, double from_ms,
                         const Limits& limits, unsigned threads)
    : name_(video.name()),
      facts_(facts),
      ffmpeg_(input_options(facts, from_ms, threads), output_options(facts), video, facts.container,
              limits, kLeadFrames * facts.size.area() * sizeof(Pixel)),
      origin_ms_(facts.start_ms) {
  read_time();
  // A decoder that starts in the middle misses the frames before, and says so.
  if (from_ms > 0) ffmpeg_.log().decoding_error.clear();
}

/// From a line such as "frame:3    pts:120000  pts_time:0.12".
void VideoFrames::read_time() {
  constexpr std::string_view kLabel = " pts:";
  while (const std::optional line = ffmpeg_.child().read_side_line()) {
    const std::size_t label = line->find(kLabel);
    if (label == std::string::npos) continue;
    const std::optional stamp_us = parse_ffmpeg_number(line->substr(label + kLabel.size()));
    const double regular_ms = next_ms_ ? *next_ms_ + 1000 / facts_.fps : 0;
    double time_ms = stamp_us ? *stamp_us / 1000 - origin_ms_ : regular_ms;
    if (next_ms_ && time_ms < *next_ms_ - kMaxJitterMs) {
      origin_ms_ -= regular_ms - time_ms;
      time_ms = regular_ms;
    }
    next_ms_ = std::max(time_ms, next_ms_.value_or(0));
    return;
  }
  next_ms_.reset();
  if (const std::optional failure = ffmpeg_.finish()) throw FileError(name_, *failure);
}

void VideoFrames::read(Picture& picture) {
  picture.reshape(facts_.size);
  if (!ffmpeg_.child().read(bytes_of(picture))) {
    throw FileError(name_, ffmpeg_.finish().value_or("ffmpeg stopped inside a frame"));
  }
  read_time();
}

const std::string& VideoFrames::damage() {
  // The demuxer is ahead, so until the end its errors may be about frames that nobody wants.
  return next_ms_ ? ffmpeg_.log().decoding_error : ffmpeg_.log().error();
}

}  // namespace gifwright::tools
