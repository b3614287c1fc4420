#include "lossy/goals.hpp"

#include <vector>

#include "lossy/goal_kernels.hpp"

namespace gifwright {
namespace {

constexpr std::uint32_t kRowsPerTask = 16;
/// Time on show counts in units of a typical video frame. A long one counts for no more than
/// kMaxUnits, and a still, which is looked at for as long as anyone likes, for kStillUnits.
constexpr float kUnitMs = 50;
constexpr float kMaxUnits = 4;
constexpr float kStillUnits = 3;

float units(std::uint64_t delay_ms) {
  return std::clamp(static_cast<float>(delay_ms) / kUnitMs, 0.5F, kMaxUnits);
}

/// Computes one row after another, and keeps the luma of the rows above and below.
class RowMaker {
 public:
  RowMaker(const Scene& scene, const Rect& area, float noise)
      : scene_(scene),
        area_(area),
        per_noise_(1 / noise),
        planes_(kPlanes * stride()),
        future_(area.width) {}

  void make(std::uint32_t y, bool follows, Goal* goals) {
    const std::uint32_t last = scene_.picture.rect().height - 1;
    if (!follows) {
      load_luma(y > 0 ? y - 1 : 0, luma(y + 2));
      load_luma(y, luma(y));
    }
    load_luma(std::min(y + 1, last), luma(y + 1));
    look_ahead(y);
    kernels_.weigh(plane(kWeight), {luma(y + 2), luma(y), luma(y + 1)}, plane(kTime), area_.width);

    const Pixel* pixels = scene_.picture.at(area_.left, y);
    const Outlook mean = outlook();
    const float* weights = plane(kWeight);
    for (std::size_t x = 0; x < area_.width; ++x) {
      const Tone tone = Tone{mean.sum[0][x], mean.sum[1][x], mean.sum[2][x], 0} / mean.time[x];
      goals[x] = pixels[x] == kTransparent ? Goal::hole() : Goal(tone, weights[x]);
    }
    if (scene_.pinned.size() == 0) return;
    for (std::size_t x = 0; x < area_.width; ++x) {
      if (pixels[x] != kTransparent && scene_.pinned.find(pixels[x])) {
        goals[x] = Goal::pinned(to_tone(pixels[x]));
      }
    }
  }

 private:
  enum Plane : std::size_t { kLuma, kSum = 3, kTime = 6, kStay, kWeight, kPlanes };

  /// A row of luma has a pixel more at each end.
  [[nodiscard]] std::size_t stride() const { return std::size_t{area_.width} + 2; }
  float* plane(std::size_t index) { return &planes_[index * stride()]; }
  float* luma(std::uint32_t y) { return plane(kLuma + y % 3); }
  Outlook outlook() {
    return {{plane(kSum), plane(kSum + 1), plane(kSum + 2)}, plane(kTime), plane(kStay)};
  }

  void load_luma(std::uint32_t y, float* to) const {
    const Picture& picture = scene_.picture;
    to[0] = to_tone(*picture.at(area_.left > 0 ? area_.left - 1 : 0, y))[0];
    kernels_.to_luma(to + 1, picture.at(area_.left, y), area_.width);
    to[area_.width + 1] =
        to_tone(*picture.at(std::min(area_.right(), picture.rect().width - 1), y))[0];
  }

  void look_ahead(std::uint32_t y) {
    const Pixel* now = scene_.picture.at(area_.left, y);
    std::fill(plane(kSum), plane(kStay), 0.0F);
    std::fill_n(plane(kStay), area_.width, 1.0F);
    std::copy_n(now, area_.width, future_.data());
    const float own = scene_.is_still ? kStillUnits : units(scene_.delay_ms);
    kernels_.foresee(outlook(), now, now, own, per_noise_, area_.width);
    for (const Patch& patch : scene_.coming) {
      const Rect part = intersect(patch.picture.rect(), {area_.left, y, area_.width, 1});
      if (!part.empty()) {
        std::copy_n(patch.picture.at(part.left, y), part.width, &future_[part.left - area_.left]);
      }

      kernels_.foresee(outlook(), now, future_.data(), units(patch.delay_ms), per_noise_,
                       area_.width);
    }
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Scene& scene_;
  Rect area_;
  float per_noise_;
  std::vector<float> planes_;
  std::vector<Pixel> future_;
};

}  // namespace

void Goals::compute(const Scene& scene, const Rect& area, float noise, ThreadPool& pool) {
  area_ = area;
  goals_.clear();
  goals_.resize(area.area());
  pool.for_each((area.height + kRowsPerTask - 1) / kRowsPerTask, [&](std::size_t band) {
    RowMaker maker(scene, area, noise);
    const auto first = static_cast<std::uint32_t>(band * kRowsPerTask);
    for (std::uint32_t row = first; row < std::min(first + kRowsPerTask, area.height); ++row) {
      maker.make(area.top + row, row > first, &goals_[std::size_t{row} * area.width]);
    }
  });
}

}  // namespace gifwright
