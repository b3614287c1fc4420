#include "formats/video/video.hpp"

#include "formats/video/cut.hpp"
#include "formats/video/probe.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Turning 4K into RGBA takes ten times as long as decoding it, so ffmpeg shrinks it first. It
/// leaves at least a factor of 2 to the encoder, whose filters are better.
Rect reduced(const Rect& size, const Rect& final_size) {
  if (final_size.width == 0 && final_size.height == 0) return size;
  const auto room = [](std::uint32_t side, std::uint32_t needed) {
    return needed == 0 ? side : side / (2 * needed);
  };
  std::uint32_t factor =
      std::min(room(size.width, final_size.width), room(size.height, final_size.height));
  while (factor > 1 && (size.width % factor != 0 || size.height % factor != 0)) --factor;
  return factor > 1 ? Rect{0, 0, size.width / factor, size.height / factor} : size;
}

}  // namespace

Video::Video(std::shared_ptr<InputFile> input, const Options& options, const Profiles& profiles,
             Notices& notices)
    : file_(std::move(input), options.limits),
      pool_(options.pool),
      notices_(notices),
      facts_(probe_video(file_)),
      painter_(facts_, facts_.is_opaque ? reduced(facts_.size, options.final_size) : facts_.size,
               profiles.for_video(facts_.colors)) {}

/// ffmpeg seeks to the frames that begin after a time, and a screen recording may hold one for
/// long, so it may take more than one try.
double Video::seek(double time_ms) {
  constexpr double kSecondTryMs = 2000;
  stop();
  time_ms = std::min(time_ms, facts_.times.duration_ms());
  double lead_ms = 2 * facts_.times.frame_ms();
  while (true) {
    const VideoTimes::Entry entry = facts_.times.entry_before(time_ms - lead_ms);
    lead_ms = std::max(8 * lead_ms, kSecondTryMs);
    frames_.emplace(file_, facts_, painter_.layout(), entry, pool_);
    if (!entry.is_start() && frames_->has_reading_error() && !is_cut()) {
      time_ms = 0;  // The seek may be the cause, as in Ogg. Only reading from the start tells.
      continue;
    }
    const std::optional first_ms = frames_->next_ms();
    if (first_ms && (entry.is_start() || *first_ms <= time_ms)) {
      return now_ms_ = entry.is_start() ? 0 : *first_ms;
    }
    if (entry.is_start()) {
      const std::string& damage = frames_->damage();
      throw FileError(name(), "the video has no picture that can be decoded" +
                                  (damage.empty() ? "" : ": " + damage));
    }
  }
}

std::optional<double> Video::next() {
  if (!frames_ || !frames_->next_ms()) {
    stop();
    return std::nullopt;
  }
  frames_->read(painter_.room());
  const double start_ms = now_ms_;
  const std::optional next_ms = frames_->next_ms();
  now_ms_ = next_ms
                ? *next_ms
                : facts_.times.end_of_last_frame(start_ms, frames_->damage().empty() && !is_cut());
  return now_ms_ - start_ms;
}

bool Video::is_cut() const {
  Relay relay(name());
  return is_cut_short(file_.input->source(relay), file_.input->size().value_or(0));
}

void Video::close() {
  stop();
  painter_.clear();
}

void Video::stop() {
  if (!frames_) return;
  const bool is_at_end = !frames_->next_ms();
  const std::string damage = frames_->damage();
  frames_.reset();
  const bool ends_early = now_ms_ < facts_.times.duration_ms() - 2 * facts_.times.frame_ms();
  const std::string cause = damage.empty() ? "" : " (" + damage + ")";
  if (is_at_end && (is_cut() || (ends_early && !damage.empty()))) {
    notices_.damage(name(), "the video is cut short at " + fixed(now_ms_ / 1000, 2) + " s" + cause);
  } else if (!damage.empty()) {
    notices_.damage(name(), "the video has errors" + cause);
  }
}

}  // namespace gifwright::tools
