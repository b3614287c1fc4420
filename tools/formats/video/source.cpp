#include "formats/source.hpp"

#include <cmath>

#include "formats/video/video.hpp"

namespace gifwright::tools {
namespace {

class VideoReader final : public FormatReader {
 public:
  VideoReader(SharedInput input, const Reading& reading)
      : video_(std::move(input), {reading.limits, reading.pool, reading.final_size},
               reading.profiles, reading.notices) {
    check_frame_size(video_.facts().size, reading.limits, video_.name());
  }

  Outline outline() override {
    const VideoTimes& times = video_.facts().times;
    const double frames = std::round(times.duration_ms() * times.mean_fps() / 1000);
    return {video_.facts().is_lossless ? SourceKind::lossless_video : SourceKind::video,
            {video_.size()},
            static_cast<std::uint64_t>(std::clamp<double>(frames, 1, UINT32_MAX)),
            times.duration_ms(),
            times.fps()};
  }

  double seek(double time_ms) override { return video_.seek(time_ms); }

  std::optional<CodedFrame> next() override {
    const std::optional duration_ms = video_.next();
    if (!duration_ms) return std::nullopt;
    return CodedFrame{.duration_ms = duration_ms,
                      .compose =
                          [this](Picture&) {
                            const Rect changed = video_.paint();
                            return SourceFrame{video_.picture().view(), {}, changed};
                          },
                      .can_be_skipped = true};
  }

  void close() override { video_.close(); }

 private:
  Video video_;
};

}  // namespace

std::unique_ptr<FormatReader> open_video(SharedInput input, const Reading& reading) {
  return std::make_unique<VideoReader>(std::move(input), reading);
}

}  // namespace gifwright::tools
