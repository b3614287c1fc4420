// Whatever ffmpeg reads.

#include <cmath>

#include "formats/source.hpp"
#include "formats/video/frames.hpp"
#include "formats/video/probe.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// ffmpeg takes an AVI file that ends between two frames for a shorter one.
bool is_cut_riff(const InputFile& input) {
  const Bytes head = input.head();
  if (!as_text(head).starts_with("RIFF") || head.size() < 8) return false;
  const std::uint32_t stated = little_endian(head, 4);
  return stated != UINT32_MAX && stated > input.size();  // On a pipe, writers leave it open.
}

/// Turning 4K into RGBA takes ten times as long as decoding it, so ffmpeg shrinks it first. It does
/// not work in linear light, so it leaves at least a factor of 2 to the encoder, which does.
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

class VideoSource final : public FrameSource {
 public:
  VideoSource(SharedInput input, const Reading& reading)
      : input_(std::move(input)),
        reading_(reading),
        facts_(probe_video(*input_, reading.limits)),
        to_srgb_(reading.profiles.for_video(facts_.colors)) {
    check_frame_size(facts_.size, reading.limits, input_->name());
    if (facts_.is_opaque) facts_.size = reduced(facts_.size, reading.final_size);
  }

  Outline outline() override {
    const double frames = std::round(facts_.duration_ms * facts_.mean_fps / 1000);
    return {.sizes = {facts_.size},
            .timed_frames = static_cast<std::uint64_t>(std::clamp<double>(frames, 1, UINT32_MAX)),
            .timed_ms = facts_.duration_ms,
            .video_fps = facts_.fps};
  }

  void play(Playback& playback) override {
    Clock& clock = playback.clock();
    if (facts_.states_its_end && clock.unwanted_ms() >= facts_.duration_ms) {
      return clock.skip_ms(facts_.duration_ms);
    }
    std::optional<VideoFrames> frames;
    double now_ms = seek(frames, clock.unwanted_ms());
    clock.skip_ms(now_ms);
    for (Picture picture; frames->next_ms() && !clock.finished();) {
      frames->read(picture);
      const double end_ms = frames->next_ms() ? *frames->next_ms() : end_after(now_ms, *frames);
      const std::optional time = clock.advance(end_ms - now_ms);
      now_ms = end_ms;
      if (time) show(picture, *time, playback);
    }
    if (!frames->next_ms() && is_cut_riff(*input_)) {
      reading_.notices.damage(input_->name(), "the video is cut short");
    } else if (const std::string& damage = frames->damage(); !damage.empty()) {
      const std::string what = frames->next_ms() || now_ms > facts_.duration_ms - 2 * frame_ms()
                                   ? "the video has errors"
                                   : "the video is cut short at " + fixed(now_ms / 1000, 2) + " s";
      reading_.notices.damage(input_->name(), what + " (" + damage + ")");
    }
  }

 private:
  [[nodiscard]] double frame_ms() const { return 1000 / facts_.fps; }

  /// Starts at or before the frame that is on show at `time_ms`, and returns when that start is.
  /// ffmpeg seeks to the frames that begin after a time, and a screen recording may hold one for
  /// long, so it may take more than one try.
  double seek(std::optional<VideoFrames>& frames, double time_ms) const {
    constexpr double kSecondTryMs = 2000;
    double lead_ms = 2 * frame_ms();
    while (true) {
      const double from_ms = time_ms - lead_ms;
      lead_ms = std::max(8 * lead_ms, kSecondTryMs);
      frames.emplace(*input_, facts_, from_ms, reading_.limits, reading_.threads);
      const std::optional first_ms = frames->next_ms();
      if (from_ms > 0) {
        if (first_ms && *first_ms <= time_ms) return *first_ms;
      } else if (first_ms) {
        return 0;
      } else {
        const std::string& damage = frames->damage();
        throw FileError(input_->name(), "the video has no picture that can be decoded" +
                                            (damage.empty() ? "" : ": " + damage));
      }
    }
  }

  /// When the last frame ends.
  double end_after(double start_ms, VideoFrames& frames) const {
    const bool stays = facts_.states_its_end && frames.damage().empty();
    return stays && facts_.duration_ms > start_ms + 1 ? facts_.duration_ms : start_ms + frame_ms();
  }

  void show(Picture& picture, const Span& time, Playback& playback) const {
    if (!to_srgb_) return playback.show({picture.view(), picture.rect(), time});
    playback.decode_whole(facts_.size, time,
                          [own = std::exchange(picture, {}), to_srgb = to_srgb_]() mutable {
                            to_srgb->convert(own.pixels());
                            return std::move(own);
                          });
  }

  SharedInput input_;
  Reading reading_;
  VideoFacts facts_;
  ToSrgb::Shared to_srgb_;
};

}  // namespace

std::unique_ptr<FrameSource> open_video(SharedInput input, const Reading& reading) {
  return std::make_unique<VideoSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
