#include "formats/video/times.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace gifwright::tools {
namespace {

constexpr double kLeastFps = 1e-6;
/// How far from a run's first and last frame its other stamps may lie: guessed ones, and the
/// sound's.
constexpr double kEdgeMs = 500;

std::vector<std::string_view> fields_of(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    fields.push_back(text.substr(0, end));
  }
  return fields;
}

/// From a text such as "00:01:02.500000000", or else 0.
double clock_time_s(std::string_view text) {
  const std::vector fields = fields_of(text, ':');
  if (fields.size() != 3) return 0;
  double seconds = 0;
  for (const std::string_view field : fields) {
    seconds = 60 * seconds + parse_ffmpeg_number(field).value_or(0);
  }
  return seconds;
}

}  // namespace

VideoTimes::VideoTimes(const ProbeAnswers& answers) {
  const double mean_fps = answers.number("stream.avg_frame_rate");
  mean_fps_ = mean_fps < kLeastFps ? 0 : mean_fps;
  // The base rate is twice the true one for interlaced video, and the clock's for irregular times.
  const double base_fps = answers.number("stream.r_frame_rate");
  fps_ = base_fps > 0.9 * mean_fps_ && base_fps < 1.9 * mean_fps_ ? base_fps : mean_fps_;

  const std::string container = answers.text("format.format_name");
  is_broadcast_ = container == "mpegts" || container == "mpeg";
  can_be_joined_ = is_broadcast_ || container == "ogg" || container == "flv";
  is_bare_ = answers.text("format.start_time") == "N/A" && !container.starts_with("matroska");
  find_start_and_end(answers, container);
  // AVI stores only the order of decoding, so ffmpeg stamps each frame as late as it comes out.
  if (container == "avi" && fps_ > 0) {
    start_ms_ += answers.number("stream.has_b_frames") * frame_ms();
  }
}

void VideoTimes::find_start_and_end(const ProbeAnswers& answers, const std::string& container) {
  // Sound comes in blocks, so it tends to begin earlier and end later than the pictures. That would
  // be a hitch in a loop.
  constexpr double kSoundPaddingS = 0.1;
  const auto prefer_stream = [&](double of_file, double of_stream) {
    return 1000 * (std::abs(of_file - of_stream) < kSoundPaddingS ? of_stream : of_file);
  };
  const double start_s = answers.number("format.start_time");
  const double stream_start_s = answers.number("stream.start_time");
  start_ms_ = prefer_stream(start_s, stream_start_s);

  const double length_s = answers.number("format.duration");
  if (length_s <= 0) return;
  // Matroska tells a stream's end only in a tag.
  const double stream_s = answers.number("stream.duration");
  const double stream_end_s =
      stream_s > 0 ? stream_start_s + stream_s : clock_time_s(answers.text("tag.duration"));
  // A file's length counts from its first frame or from 0, by the format and the version of ffmpeg.
  // It is taken from 0 if the pictures fit in it that way.
  const bool is_from_zero = length_s > start_s && length_s > stream_end_s - kSoundPaddingS;
  const bool is_matroska = container.starts_with("matroska");
  const double end_s = is_from_zero ? length_s : start_s + length_s;
  const double end_ms = prefer_stream(end_s, stream_end_s > 0 ? stream_end_s : end_s);
  duration_ms_ = std::max(end_ms - start_ms_, 0.0);
  states_its_end_ = duration_ms_ > 0 && (is_matroska || container.starts_with("mov"));
}

bool VideoTimes::is_jump(double step_ms) const {
  // Stamps that ffmpeg has to guess may be a few frames out of order.
  constexpr double kJitterFrames = 4;
  constexpr double kMaxJitterMs = 500;
  // As in ffmpeg. Other formats are for recordings that may hold a frame for any time.
  constexpr double kLongestBroadcastFrameMs = 10'000;
  const double jitter_ms = fps_ > 0 ? kJitterFrames * frame_ms() : kMaxJitterMs;
  return step_ms < -std::min(jitter_ms, kMaxJitterMs) ||
         (is_broadcast_ && step_ms > std::max(jitter_ms, kLongestBroadcastFrameMs));
}

const char* const VideoTimes::kPacketEntries = "packet=pts_time,dts_time,pos,flags";

void VideoTimes::take_packet(std::string_view line) {
  const std::vector fields = fields_of(line, ',');
  if (fields.size() < 4) return;
  ++packets_;
  const std::optional shown_s = parse_ffmpeg_number(fields[0]);
  const std::optional decoded_s = parse_ffmpeg_number(fields[1]);
  if (!shown_s && !decoded_s) return;
  const double shown_ms = 1000 * (shown_s ? *shown_s : *decoded_s);
  // Packets come in the order of decoding, so only that stamp can show a jump.
  std::optional<double> step_ms;
  if (decoded_s) {
    if (last_decoded_ms_) step_ms = 1000 * *decoded_s - *last_decoded_ms_;
    last_decoded_ms_ = 1000 * *decoded_s;
  }
  if (runs_.empty() || (step_ms && is_jump(*step_ms))) {
    runs_.push_back({.first_ms = shown_ms, .last_ms = shown_ms});
    step_ms.reset();
  }
  ClockRun& run = runs_.back();
  if (shown_s) run.first_ms = std::min(run.first_ms, shown_ms);
  run.last_ms = std::max(run.last_ms, shown_ms);
  run.decoding_ms += step_ms.value_or(0);

  const double byte = parse_ffmpeg_number(fields[2]).value_or(-1);
  if (is_broadcast_ && byte >= 0 && fields[3].starts_with('K')) {
    key_frames_.push_back({static_cast<std::uint64_t>(byte), runs_.size() - 1, shown_ms});
  }
}

void VideoTimes::end_packets() {
  constexpr double kAssumedFps = 25;  // As in ffmpeg.
  double stamped_ms = 0;
  for (ClockRun& run : runs_) {
    // MPEG's program streams leave out the time at which some frames are shown.
    if (is_broadcast_) run.last_ms = std::max(run.last_ms, run.first_ms + run.decoding_ms);
    stamped_ms += run.last_ms - run.first_ms;
  }
  if (fps_ == 0) {
    const double steps = packets_ - static_cast<double>(runs_.size());
    fps_ = mean_fps_ = stamped_ms >= 1 && 1000 * steps > kLeastFps * stamped_ms
                           ? 1000 * steps / stamped_ms
                           : kAssumedFps;
  }
  double end_ms = runs_.empty() ? packets_ * frame_ms() : runs_[0].first_ms - start_ms_;
  for (ClockRun& run : runs_) {
    run.origin_ms = run.first_ms - end_ms;
    end_ms += run.last_ms - run.first_ms + frame_ms();
  }
  if (!states_its_end_) duration_ms_ = std::max(end_ms, 0.0);
}

VideoTimes::Entry VideoTimes::entry_before(double time_ms) const {
  if (time_ms <= 0 || is_bare_) return {};
  if (runs_.size() <= 1) return {.seek_ms = time_ms};
  // ffmpeg seeks by halving the file, which goes astray where the stamps do not rise.
  Entry entry;
  for (const KeyFrame& key : key_frames_) {
    if (key.shown_ms - runs_[key.run].origin_ms > time_ms) break;
    entry = {.byte = key.byte, .run = key.run};
  }
  return entry;
}

bool VideoTimes::is_at_seam(double stamp_ms) const {
  return runs_.size() > 1 && std::any_of(runs_.begin(), runs_.end() - 1, [&](const ClockRun& run) {
           return std::abs(stamp_ms - run.last_ms) < kEdgeMs;
         });
}

double VideoTimes::end_of_last_frame(double start_ms, bool is_whole) const {
  const bool stays = states_its_end_ && is_whole && duration_ms_ > start_ms + 1;
  return stays ? duration_ms_ : start_ms + frame_ms();
}

FrameClock::FrameClock(const VideoTimes& times, const VideoTimes::Entry& entry)
    : times_(times),
      run_(entry.run),
      origin_ms_(run_ == 0 ? times.start_ms_ : times.runs_[run_].origin_ms) {}

/// Takes the origin of the run that the stamp is from, so that it does not depend on where playing
/// began. A short run may have given no frame.
void FrameClock::follow_jump(double stamp_ms) {
  constexpr std::size_t kRunsAhead = 8;
  const std::size_t end = std::min(run_ + 1 + kRunsAhead, times_.runs_.size());
  for (std::size_t next = run_ + 1; next < end; ++next) {
    const VideoTimes::ClockRun& run = times_.runs_[next];
    if (stamp_ms < run.first_ms - kEdgeMs || stamp_ms > run.last_ms + kEdgeMs) continue;
    run_ = next;
    origin_ms_ = run.origin_ms;
    return;
  }
  origin_ms_ = stamp_ms - (*last_ms_ + times_.frame_ms());
}

double FrameClock::start_of_next(std::optional<double> stamp_ms) {
  double time_ms = last_ms_ ? *last_ms_ + times_.frame_ms() : 0;
  if (stamp_ms) {
    if (!last_stamp_ms_ && times_.is_bare_) origin_ms_ = *stamp_ms - time_ms;
    if (last_stamp_ms_ && times_.is_jump(*stamp_ms - *last_stamp_ms_)) follow_jump(*stamp_ms);
    last_stamp_ms_ = stamp_ms;
    time_ms = std::max(*stamp_ms - origin_ms_, last_ms_.value_or(0));
  }
  last_ms_ = time_ms;
  return time_ms;
}

}  // namespace gifwright::tools
