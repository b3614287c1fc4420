#include "lossy/goals.hpp"

#include <utility>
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
  RowMaker(const Scene& scene, const ColorSet& pinned, const Rect& area, const Tuning& tuning)
      : scene_(scene),
        pinned_(pinned),
        area_(area),
        tuning_(tuning),
        lumas_(kLumaRows * stride()),
        mixed_rows_((scene.coming.size() + 1) * area.width) {}

  /// `follows` says that the row before was the last one made.
  void make(std::uint32_t y, bool follows, Goal* goals) {
    LumaRows lumas{};
    for (std::uint32_t i = 0; i < kLumaRows; ++i) {
      float* const luma = &lumas_[(y + i) % kLumaRows * stride()];
      if (!follows || i + 1 == kLumaRows)
        load_luma(around(y, i, scene_.picture.rect().height), luma);
      lumas[i] = luma;
    }
    look_ahead(y);
    kernels_.make_goals(goals, {sights_[0], std::span(sights_).subspan(1), 1 / tuning_.noise},
                        lumas, area_.width);
    fix(scene_.picture.at(area_.left, y), goals);
  }

 private:
  static constexpr std::uint32_t kLumaRows = std::tuple_size_v<LumaRows>;

  /// The i-th place from kTextureRadius before `center`, or else the nearest below `size`.
  static std::uint32_t around(std::uint32_t center, std::size_t i, std::uint32_t size) {
    const std::size_t place = std::max(center + i, kTextureRadius) - kTextureRadius;
    return std::min(static_cast<std::uint32_t>(place), size - 1);
  }

  [[nodiscard]] std::size_t stride() const { return area_.width + 2 * kTextureRadius; }

  void load_luma(std::uint32_t y, float* to) const {
    const Picture& picture = scene_.picture;
    kernels_.to_luma(to + kTextureRadius, picture.at(area_.left, y), area_.width);
    for (std::size_t margin = 0; margin < kTextureRadius; ++margin) {
      for (const std::size_t i : {margin, stride() - 1 - margin}) {
        to[i] = to_tone(*picture.at(around(area_.left, i, picture.rect().width), y))[0];
      }
    }
  }

  /// Row `y` once a patch is pasted over it. A mix of both is made in the `spare`-th mixed row.
  const Pixel* pasted(const Pixel* row, const Picture& patch, std::uint32_t y, std::size_t spare) {
    const Rect part = intersect(patch.rect(), {area_.left, y, area_.width, 1});
    if (part.empty()) return row;
    if (part.width == area_.width) return patch.at(part.left, y);
    Pixel* const mixed = &mixed_rows_[spare * area_.width];
    std::copy_n(row, area_.width, mixed);
    std::copy_n(patch.at(part.left, y), part.width, mixed + (part.left - area_.left));
    return mixed;
  }

  void see(const Pixel* row, float time) {
    if (sights_.back().pixels != row) sights_.push_back({row, 0});
    sights_.back().time += time;
  }

  void look_ahead(std::uint32_t y) {
    const Pixel* const now = scene_.picture.at(area_.left, y);
    sights_.assign(1, {now, scene_.is_still ? kStillUnits : units(scene_.delay_ms)});
    if (scene_.is_still) return;

    const Pixel* row = now;
    const std::size_t count = std::min(scene_.coming.size(), tuning_.horizon());
    float time = 0;
    for (std::size_t i = 0; i < count; ++i) {
      row = pasted(row, scene_.coming[i].picture, y, i);
      time += units(scene_.coming[i].delay_ms);
      if ((tuning_.sights >> i & 1) != 0 || i + 1 == count) see(row, std::exchange(time, 0));
    }
    if (scene_.missing_frames == 0) return;
    // The past tells which pixels stay, but has no say in their color.
    see(pasted(now, scene_.replaced, y, count), 0);
    see(now, kMissingShare * static_cast<float>(scene_.missing_frames) * units(scene_.delay_ms));
  }

  /// Makes the holes and the pins.
  void fix(const Pixel* pixels, Goal* goals) const {
    const Pixel* const end = pixels + area_.width;
    if (pinned_.size() == 0 && std::count(pixels, end, kTransparent) == 0) return;
    for (const Pixel* run = pixels; run < end;) {
      const Pixel color = *run;
      const Pixel* const after = std::find_if(run, end, [&](Pixel next) { return next != color; });
      if (color == kTransparent || pinned_.find(color)) {
        std::fill_n(goals + (run - pixels), after - run,
                    color == kTransparent ? Goal::hole() : Goal::pinned(to_tone(color)));
      }
      run = after;
    }
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Scene& scene_;
  const ColorSet& pinned_;
  Rect area_;
  const Tuning& tuning_;
  Buffer<float> lumas_;
  Buffer<Pixel> mixed_rows_;
  std::vector<Sight> sights_;
};

}  // namespace

void Goals::compute(const Scene& scene, const ColorSet& pinned, const Rect& area,
                    const Tuning& tuning, ThreadPool& pool) {
  area_ = area;
  goals_.clear();
  goals_.resize(area.area());
  pool.for_each((area.height + kRowsPerTask - 1) / kRowsPerTask, [&](std::size_t band) {
    RowMaker maker(scene, pinned, area, tuning);
    const auto first = static_cast<std::uint32_t>(band * kRowsPerTask);
    for (std::uint32_t row = first; row < std::min(first + kRowsPerTask, area.height); ++row) {
      maker.make(area.top + row, row > first, &goals_[std::size_t{row} * area.width]);
    }
  });
}

}  // namespace gifwright
