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
/// A pixel that has stayed as it was is taken to stay for this share of the frames that are missing
/// at the end. Without that, the last frames would give up what all the others have kept.
constexpr float kMissingShare = 0.8F;

float units(std::uint64_t delay_ms) {
  return std::clamp(static_cast<float>(delay_ms) / kUnitMs, 0.5F, kMaxUnits);
}

/// Computes one row after another, and keeps the luma of the rows above and below.
class RowMaker {
 public:
  RowMaker(const Scene& scene, const ColorSet& pinned, const Rect& area, float noise)
      : scene_(scene),
        pinned_(pinned),
        area_(area),
        per_noise_(1 / noise),
        planes_(kPlanes * stride()),
        other_(area.width),
        sensitivities_(area.width) {}

  /// `follows` says that the row before was the last one made.
  void make(std::uint32_t y, bool follows, Goal* goals) {
    LumaRows lumas{};
    for (std::uint32_t i = 0; i < kLumaRows; ++i) {
      float* const luma = plane(kLuma + (y + i) % kLumaRows);
      if (!follows || i + 1 == kLumaRows)
        load_luma(around(y, i, scene_.picture.rect().height), luma);
      lumas[i] = luma;
    }
    look_ahead(y);
    const Outlook mean = outlook();
    kernels_.weigh(sensitivities_.data(), lumas, mean.time, area_.width);

    const Pixel* pixels = scene_.picture.at(area_.left, y);
    for (std::size_t x = 0; x < area_.width; ++x) {
      const Tone tone = Tone{mean.sum[0][x], mean.sum[1][x], mean.sum[2][x], 0} / mean.time[x];
      goals[x] = pixels[x] == kTransparent ? Goal::hole() : Goal(tone, sensitivities_[x]);
    }
    if (pinned_.size() > 0) pin(pixels, goals);
  }

 private:
  static constexpr std::uint32_t kLumaRows = std::tuple_size_v<LumaRows>;
  enum Plane : std::size_t { kLuma, kSum = kLumaRows, kTime = kSum + 3, kStay, kPlanes };

  /// The i-th place from kTextureRadius before `center`, or else the nearest below `size`.
  static std::uint32_t around(std::uint32_t center, std::size_t i, std::uint32_t size) {
    const std::size_t place = std::max(center + i, kTextureRadius) - kTextureRadius;
    return std::min(static_cast<std::uint32_t>(place), size - 1);
  }

  [[nodiscard]] std::size_t stride() const { return area_.width + 2 * kTextureRadius; }
  float* plane(std::size_t index) { return &planes_[index * stride()]; }
  Outlook outlook() {
    return {{plane(kSum), plane(kSum + 1), plane(kSum + 2)}, plane(kTime), plane(kStay)};
  }

  void load_luma(std::uint32_t y, float* to) const {
    const Picture& picture = scene_.picture;
    kernels_.to_luma(to + kTextureRadius, picture.at(area_.left, y), area_.width);
    for (std::size_t margin = 0; margin < kTextureRadius; ++margin) {
      for (const std::size_t i : {margin, stride() - 1 - margin}) {
        to[i] = to_tone(*picture.at(around(area_.left, i, picture.rect().width), y))[0];
      }
    }
  }

  /// Pastes a patch's part of row `y` over `other_`.
  void paste(const Picture& patch, std::uint32_t y) {
    const Rect part = intersect(patch.rect(), {area_.left, y, area_.width, 1});
    if (part.empty()) return;
    std::copy_n(patch.at(part.left, y), part.width, &other_[part.left - area_.left]);
  }

  void look_ahead(std::uint32_t y) {
    const Pixel* now = scene_.picture.at(area_.left, y);
    const auto foresee = [&](const Pixel* then, float time) {
      kernels_.foresee(outlook(), now, then, time, per_noise_, area_.width);
    };
    std::fill(plane(kSum), plane(kStay), 0.0F);
    std::fill_n(plane(kStay), area_.width, 1.0F);
    if (scene_.is_still) return foresee(now, kStillUnits);

    foresee(now, units(scene_.delay_ms));
    std::copy_n(now, area_.width, other_.data());
    for (const Patch& patch : scene_.coming) {
      paste(patch.picture, y);
      foresee(other_.data(), units(patch.delay_ms));
    }
    if (scene_.missing_frames == 0) return;
    // The past tells which pixels stay, but has no say in their color.
    std::copy_n(now, area_.width, other_.data());
    paste(scene_.replaced, y);
    foresee(other_.data(), 0);
    foresee(now,
            kMissingShare * static_cast<float>(scene_.missing_frames) * units(scene_.delay_ms));
  }

  void pin(const Pixel* pixels, Goal* goals) const {
    for (std::size_t x = 0, end = 0; x < area_.width; x = end) {
      while (end < area_.width && pixels[end] == pixels[x]) ++end;
      if (pixels[x] != kTransparent && pinned_.find(pixels[x])) {
        std::fill(goals + x, goals + end, Goal::pinned(to_tone(pixels[x])));
      }
    }
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Scene& scene_;
  const ColorSet& pinned_;
  Rect area_;
  float per_noise_;
  std::vector<float> planes_;
  std::vector<Pixel> other_;  // The row at another time.
  std::vector<Sensitivity> sensitivities_;
};

}  // namespace

void Goals::compute(const Scene& scene, const ColorSet& pinned, const Rect& area, float noise,
                    ThreadPool& pool) {
  area_ = area;
  goals_.clear();
  goals_.resize(area.area());
  pool.for_each((area.height + kRowsPerTask - 1) / kRowsPerTask, [&](std::size_t band) {
    RowMaker maker(scene, pinned, area, noise);
    const auto first = static_cast<std::uint32_t>(band * kRowsPerTask);
    for (std::uint32_t row = first; row < std::min(first + kRowsPerTask, area.height); ++row) {
      maker.make(area.top + row, row > first, &goals_[std::size_t{row} * area.width]);
    }
  });
}

}  // namespace gifwright
