#include "formats/source.hpp"

#include <cmath>

#include "formats/video/video.hpp"

namespace gifwright::tools {
namespace {

class VideoSource final : public FrameSource {
 public:
  VideoSource(SharedInput input, const Reading& reading)
      : video_(std::move(input), {reading.limits, reading.threads, reading.final_size},
               reading.profiles, reading.notices) {
    check_frame_size(video_.facts().size, reading.limits, video_.name());
  }

  Outline outline() override {
    const VideoTimes& times = video_.facts().times;
    const double frames = std::round(times.duration_ms() * times.mean_fps() / 1000);
    return {.sizes = {video_.size()},
            .timed_frames = static_cast<std::uint64_t>(std::clamp<double>(frames, 1, UINT32_MAX)),
            .timed_ms = times.duration_ms(),
            .video_fps = times.fps()};
  }

  void play(Playback& playback) override {
    Clock& clock = playback.clock();
    clock.skip_ms(video_.seek(clock.unwanted_ms()));
    while (!clock.finished()) {
      const std::optional duration_ms = video_.next();
      if (!duration_ms) break;
      if (const std::optional time = clock.advance(*duration_ms)) {
        video_.paint();
        playback.show({video_.picture().view(), video_.size(), *time});
      }
    }
    video_.close();
  }

 private:
  Video video_;
};

}  // namespace

std::unique_ptr<FrameSource> open_video(SharedInput input, const Reading& reading) {
  return std::make_unique<VideoSource>(std::move(input), reading);
}

}  // namespace gifwright::tools
