#include "rate/trial.hpp"

#include <cmath>

#include "color/visible_error.hpp"
#include "encode/planner.hpp"
#include "transform/intake.hpp"

namespace gifwright {
namespace {

/// In the long run a frame's data costs this much more than where it closely follows a whole
/// picture: the canvas has aged, and there is more to look ahead to. It was 1.11 to 1.20 on live
/// video.
constexpr double kSettledCost = 1.15;

double error_scaled_back(const Picture& reference, const Picture& shown, ThreadPool& pool) {
  const Rect& from = shown.rect();
  const Rect& to = reference.rect();
  if (from == to) return visible_error(reference, shown);
  Resizer resizer(from, to,
                  has_transparency(shown) ? ResizeKernel::hermite : ResizeKernel::catmull_rom);
  resizer.update(shown.view(), from, pool);
  return visible_error(reference, resizer.result());
}

}  // namespace

Trial Trial::of(const Excerpt& excerpt, double scale, double quality, const EncodeSettings& options,
                ThreadPool& pool) {
  const std::size_t wanted = excerpt.coded_frames;
  Trial trial;
  std::size_t coded = 0;
  const auto measure = [&](const FrameOutcome& frame) {
    const double settling = coded > 0 && quality < 100 ? kSettledCost : 1;
    const double bytes = static_cast<double>(frame.data_bytes) * excerpt.thinning * settling +
                         static_cast<double>(frame.other_bytes);
    if (coded == wanted) return quality;
    if (coded == 0) {
      trial.first_frame_bytes = bytes;
    } else {
      trial.bytes_per_change += bytes / static_cast<double>(wanted - 1);
    }
    if (++coded == wanted && options.min_width != 0) {
      trial.error = error_scaled_back(excerpt.frames[coded - 1].picture, frame.canvas, pool);
    }
    return quality;
  };

  // The excerpt has been through an Intake already, so this one only shrinks it.
  const double width = std::round(excerpt.frames.front().picture.rect().width * scale);
  const PictureSettings shrinking({.width = static_cast<std::uint32_t>(std::max(width, 1.0)),
                                   .matte = options.matte,
                                   .alpha_threshold = options.alpha_threshold,
                                   .limits = options.limits,
                                   .filter = options.filter});
  Intake intake(shrinking, pool);
  EncodeSettings coding = options;
  coding.quality = quality;
  const Sink nowhere{[](Bytes) { return true; }};
  Planner planner(nowhere, coding, pool, measure);
  Patcher patcher;
  for (const Excerpt::Frame& frame : excerpt.frames) {
    const Picture& picture = intake.take(frame.picture.view(), frame.picture.rect());
    patcher.apply(picture, patcher.compare(picture, picture.rect()));
    planner.add(patcher.cut(frame.delay_ms));
    if (coded == wanted) break;
  }
  while (coded < wanted) planner.code_frame();
  return trial;
}

}  // namespace gifwright
