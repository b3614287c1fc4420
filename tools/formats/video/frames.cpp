#include "formats/video/frames.hpp"

#include <utility>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// More gain little, and each holds frames of its own.
constexpr unsigned kMaxDecoderThreads = 8;
/// How far ffmpeg may work ahead. Its errors do not say which frame they are about, so with more,
/// damage long after the wanted part would count.
constexpr std::uint64_t kLeadFrames = 3;

Arguments input_options(const VideoFacts& facts, const VideoTimes::Entry& entry, unsigned threads) {
  const std::string count = std::to_string(std::min(threads, kMaxDecoderThreads));
  // With the file's own stamps, a frame has the same one wherever playing began. However many
  // frames are broken, the others are wanted. Versions of ffmpeg differ in which frames they turn.
  Arguments options{"ffmpeg",        "-nostdin", "-copyts", "-max_error_rate", "1",
                    "-noautorotate", "-threads", count,     "-filter_threads", count};
  const auto add = [&](const char* name, const std::string& value) {
    options.insert(options.end(), {name, value});
  };
  if (!facts.decoder.empty()) add("-c:v", facts.decoder);
  if (entry.seek_ms > 0) add("-ss", fixed(entry.seek_ms / 1000, 6));
  if (entry.byte > 0) add("-skip_initial_bytes", std::to_string(entry.byte));
  return options;
}

/// Since version 7, ffmpeg refuses to scale frames whose colors it has no conversion for. All but
/// the matrix are converted here anyway.
std::string retagging(const VideoFacts& facts) {
  const std::string matrix = facts.matrix == ColorMatrix::bt709    ? "bt709"
                             : facts.matrix == ColorMatrix::bt2020 ? "bt2020nc"
                                                                   : "smpte170m";
  return "setparams=color_primaries=unknown:color_trc=unknown" +
         (facts.states_usual_matrix ? "" : ":colorspace=" + matrix);
}

std::string format_of(const VideoFacts& facts, const FrameLayout& layout) {
  if (layout.samples == FrameLayout::Samples::rgba) return "rgba";
  if (layout.samples == FrameLayout::Samples::rgba64) return "rgba64le";
  if (layout.samples == FrameLayout::Samples::ycbcr420_alpha) return "yuva420p";
  return facts.pixel_format.starts_with("yuvj") ? "yuvj420p" : "yuv420p";
}

/// Frames that are as wanted pass through these untouched.
std::string scaling(const VideoFacts& facts, const FrameLayout& layout) {
  const Rect size = facts.orientation.shown_size(layout.size.width, layout.size.height);
  const std::string width = std::to_string(size.width);
  const std::string height = std::to_string(size.height);
  // Where the shape changes on the way, as in a call from a phone that is turned, there are bars.
  const std::string keeps_shape = "lt(abs(dar*" + height + "/" + width + "-1),0.05)";
  const auto side = [&](const std::string& full, const std::string& fitting) {
    return "'if(" + keeps_shape + "," + full + ",clip(" + fitting + ",1," + full + "))'";
  };
  // The filter that pads takes 16 bits only in planes.
  const std::string format =
      layout.samples == FrameLayout::Samples::rgba64 ? "gbrap16le" : format_of(facts, layout);
  // Without these flags, colors are off by up to 3, differ between CPUs, and have blocky edges.
  return "scale=w=" + side(width, height + "*dar") + ":h=" + side(height, width + "/dar") +
         ":flags=bicubic+accurate_rnd+full_chroma_int+bitexact,format=" + format + ",pad=" + width +
         ":" + height + ":-1:-1";
}

std::string filters(const VideoFacts& facts, const FrameLayout& layout) {
  constexpr std::uint32_t kLeastSideToDeinterlace = 8;
  std::string chain = retagging(facts);
  if (facts.may_be_interlaced &&
      std::min(facts.stored_size.width, facts.stored_size.height) >= kLeastSideToDeinterlace) {
    chain += ",bwdif=mode=send_frame:deint=interlaced";
  }
  // A stamp ends the frame before it, which can then be encoded while ffmpeg scales this one.
  chain += std::string(",") + FfmpegLog::kStampFilters + "," + scaling(facts, layout);
  if (facts.orientation.transpose) chain += ",transpose=cclock_flip";
  if (facts.orientation.mirror_x) chain += ",hflip";
  if (facts.orientation.mirror_y) chain += ",vflip";
  return chain + ",setpts=N*1000000";  // The muxer would complain of times that do not rise.
}

Arguments output_options(const VideoFacts& facts, const FrameLayout& layout) {
  Arguments options{"-map", "0:V:0", "-vf", filters(facts, layout), "-threads", "1"};
  options.insert(options.end(), {facts.knows_fps_mode ? "-fps_mode" : "-vsync", "passthrough"});
  options.insert(options.end(), {"-enc_time_base", "1:1", "-pix_fmt", format_of(facts, layout)});
  options.insert(options.end(), {"-avioflags", "direct", "-f", "rawvideo", "pipe:1"});
  return options;
}

}  // namespace

VideoFrames::VideoFrames(const VideoFile& video, const VideoFacts& facts, const FrameLayout& layout,
                         const VideoTimes::Entry& entry, ThreadPool& pool)
    : name_(video.input->name()),
      frame_bytes_(layout.bytes()),
      ffmpeg_(input_options(facts, entry, pool.threads()), output_options(facts, layout), video,
              facts.container, kLeadFrames * layout.bytes()),
      clock_(facts.times, entry),
      task_(pool, [this] { read_ahead(); }) {
  if (facts.times.is_broadcast()) {
    ffmpeg_.log().is_at_seam = std::bind_front(&VideoTimes::is_at_seam, &facts.times);
  }
  told_ = read_time();
  has_reading_error_ = !ffmpeg_.log().reading_error.empty();
  if (entry.is_start()) return;
  // A decoder that starts in the middle misses the frames before, and says so.
  ffmpeg_.log().decoding_error.clear();
  told_.damage = told_.next_ms ? "" : ffmpeg_.log().error();
}

VideoFrames::Told VideoFrames::read_time() {
  auto& stamps = ffmpeg_.log().stamps_ms;
  ffmpeg_.child().await_output([&] { return !stamps.empty(); });
  if (!stamps.empty()) {
    const double next_ms = clock_.start_of_next(stamps.front());
    stamps.pop_front();
    // The demuxer is ahead, so until the end its errors may be about frames that nobody wants.
    return {next_ms, ffmpeg_.log().decoding_error};
  }
  if (std::uint8_t byte = 0; ffmpeg_.child().read({&byte, 1}) > 0) {
    throw FileError(
        name_, "ffmpeg gave pixels without their time; versions from 4.4 on are known to work");
  }
  if (const std::optional failure = ffmpeg_.finish()) throw FileError(name_, *failure);
  return {std::nullopt, ffmpeg_.log().error()};
}

void VideoFrames::read_ahead() {
  coming_samples_.resize(frame_bytes_);
  if (ffmpeg_.child().read(coming_samples_.span()) < frame_bytes_) {
    throw FileError(name_, ffmpeg_.finish().value_or("ffmpeg stopped inside a frame"));
  }
  coming_ = read_time();
}

void VideoFrames::read(Buffer<std::uint8_t>& samples) {
  if (!std::exchange(has_begun_, true)) task_.start();
  task_.wait();
  std::swap(samples, coming_samples_);
  told_ = coming_;
  if (told_.next_ms) task_.start();
}

}  // namespace gifwright::tools
