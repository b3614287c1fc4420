#include "lossy/goals.hpp"

#include <bit>
#include <utility>
#include <vector>

#include "base/bands.hpp"
#include "lossy/goal_kernels.hpp"

namespace gifwright {
namespace {

/// Fewer are done sooner than another thread wakes up.
constexpr std::size_t kPixelsPerPart = 24576;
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

/// The luma around spans that are asked for from the top down. Each is worked out once.
class LumaCache {
 public:
  explicit LumaCache(const Picture& picture)
      : picture_(picture),
        columns_(spans_of(picture.rect()).width),
        lumas_(kRows * stride()),
        held_(std::size_t{kRows} * columns_, UINT32_MAX) {}

  /// The rows around a run, from its left end on. The picture's edges go on beyond it.
  LumaRows around(const Rect& run) {
    const Rect spans = spans_of(run);
    const std::uint32_t end = std::min(spans.right() + 1, columns_);
    LumaRows rows{};
    for (std::uint32_t i = 0; i < kRows; ++i) {
      const std::uint32_t y =
          std::min(std::max(run.top + i, kRadius) - kRadius, picture_.rect().height - 1);
      for (std::uint32_t column = std::max(spans.left, 1U) - 1; column < end; ++column) {
        if (std::exchange(held_[y % kRows * columns_ + column], y) != y) load(column, y);
      }
      rows[i] = &lumas_[y % kRows * stride() + run.left];
    }
    return rows;
  }

 private:
  static constexpr std::uint32_t kRows = std::tuple_size_v<LumaRows>;
  static constexpr std::uint32_t kRadius = kTextureRadius;

  [[nodiscard]] std::size_t stride() const {
    return std::size_t{columns_} * kSpanWidth + 2 * kTextureRadius;
  }

  void load(std::uint32_t column, std::uint32_t y) {
    const std::uint32_t x = column * kSpanWidth;
    const std::uint32_t count = std::min(kSpanWidth, picture_.rect().width - x);
    float* const to = &lumas_[y % kRows * stride() + kRadius + x];
    kernels_.to_luma(to, picture_.at(x, y), count);
    if (column == 0) std::fill_n(to - kRadius, kRadius, to[0]);
    if (column + 1 == columns_) std::fill(to + count, to + kSpanWidth + kRadius, to[count - 1]);
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Picture& picture_;
  std::uint32_t columns_;
  Buffer<float> lumas_;
  std::vector<std::uint32_t> held_;  // The row that each span of `lumas_` has.
};

class GoalMaker {
 public:
  GoalMaker(const Scene& scene, const ColorSet& pinned, const Tuning& tuning)
      : scene_(scene), pinned_(pinned), tuning_(tuning), lumas_(scene.picture) {}

  void make(const Rect& run, Goal* goals) {
    LumaRows lumas = lumas_.around(run);
    for (std::uint32_t x = run.left; x < run.right(); x += kSpanWidth, goals += kSpanWidth) {
      std::array<Pixel, kSpanWidth> at_edge;
      const Pixel* pixels = scene_.picture.at(x, run.top);
      if (const std::uint32_t count = run.right() - x; count < kSpanWidth) {
        std::fill(std::copy_n(pixels, count, at_edge.data()), at_edge.data() + kSpanWidth, *pixels);
        pixels = at_edge.data();
      }
      if (is_fixed(*pixels) && std::count(pixels, pixels + kSpanWidth, *pixels) == kSpanWidth) {
        std::fill_n(goals, kSpanWidth, Goal::fixed(*pixels));
      } else {
        kernels_.make_goals(goals, look_ahead(pixels, x, run.top), lumas, tuning_.luma_masking);
        fix(pixels, goals);
      }
      for (const float*& row : lumas) row += kSpanWidth;
    }
  }

 private:
  void see(const Pixel* pixels, float time) {
    if (future_.back().pixels != pixels) future_.push_back({pixels, 0});
    future_.back().time += time;
  }

  LookAhead look_ahead(const Pixel* now, std::uint32_t x, std::uint32_t y) {
    future_.assign(1, {now, scene_.is_still ? kStillUnits : units(scene_.delay_ms)});
    const Pixel* pixels = now;
    const std::size_t count = std::min(scene_.coming.size(), tuning_.horizon());
    float time = 0;
    auto patch = scene_.coming.begin();
    for (std::size_t i = 0; i < count; ++i, ++patch) {
      if (const Pixel* changed = patch->picture.find(x, y)) pixels = changed;
      time += units(patch->delay_ms);
      if ((tuning_.looked_at >> i & 1) != 0 || i + 1 == count) see(pixels, std::exchange(time, 0));
    }
    if (scene_.missing_frames > 0 && !scene_.is_still) {
      // The past tells which pixels stay, but has no say in their color.
      if (const Pixel* past = scene_.replaced.find(x, y)) see(past, 0);
      see(now, kMissingShare * static_cast<float>(scene_.missing_frames) * units(scene_.delay_ms));
    }
    return {future_[0], std::span(future_).subspan(1), 1 / tuning_.noise};
  }

  [[nodiscard]] bool is_fixed(Pixel pixel) const {
    return pixel == kTransparent || pinned_.contains(pixel);
  }

  /// Makes the holes and the pins of a span.
  void fix(const Pixel* pixels, Goal* goals) const {
    if (pinned_.size() == 0 && std::count(pixels, pixels + kSpanWidth, kTransparent) == 0) return;
    std::uint32_t fixed = 0;
    for (std::uint32_t i = 0; i < kSpanWidth; ++i) fixed |= std::uint32_t{is_fixed(pixels[i])} << i;
    for (; fixed != 0; fixed &= fixed - 1) {
      const int i = std::countr_zero(fixed);
      goals[i] = Goal::fixed(pixels[i]);
    }
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Scene& scene_;
  const ColorSet& pinned_;
  const Tuning& tuning_;
  LumaCache lumas_;
  std::vector<FuturePixels> future_;
};

}  // namespace

void set_goals(Goals& goals, const Scene& scene, const ColorSet& pinned, const Tuning& tuning,
               ThreadPool& pool) {
  const std::size_t parts = count_parts(goals);
  pool.for_each(parts, [&](std::size_t i) {
    GoalMaker maker(scene, pinned, tuning);
    goals.for_each_run(band_of(goals.rect(), i, parts),
                       [&](const Rect& run) { maker.make(run, goals.at(run.left, run.top)); });
  });
}

std::size_t count_parts(const Goals& goals) {
  return std::min<std::size_t>((goals.size() + kPixelsPerPart - 1) / kPixelsPerPart,
                               goals.rect().height);
}

}  // namespace gifwright
