#include "rate/first_pass.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <utility>

#include "base/bands.hpp"
#include "frame/patch_queue.hpp"
#include "rate/shrinker.hpp"

namespace gifwright {
namespace {

/// Stale pixels build up over the first frames of an excerpt, and the last ones have nothing to
/// look ahead to. A lower rate leaves fewer, so then there are more.
constexpr std::size_t kExcerptFrames = 16;
constexpr std::size_t kExcerptFramesForRates = 24;
/// Bands that are to be shrunk and judged must be taller.
constexpr std::uint32_t kBandRows = 8;
constexpr std::uint32_t kBandRowsForShapes = 32;
/// On a screen, a few rows hold all the text or all the motion, and the usual two or three tall
/// bands often miss them. So a picture with this share of flat pixels gets so many times the rows.
constexpr double kFlatShareOfScreens = 0.6;
constexpr double kDensityForScreens = 3.2;

/// A sample's activity is up to this, in quarters of a level.
constexpr std::uint8_t kMostActivity = 64;

/// The lesser of each sample's change over time, which a transparent pixel would spare, and from
/// its left neighbor, which a run would.
std::uint32_t activity_of(const Pixel* before, const Pixel* after, std::uint32_t pixels) {
  const auto* const old = reinterpret_cast<const std::uint8_t*>(before);
  const auto* const now = reinterpret_cast<const std::uint8_t*>(after);
  const auto distance = [](std::uint8_t a, std::uint8_t b) {
    const auto levels = static_cast<std::uint8_t>(std::max(a, b) - std::min(a, b));
    return static_cast<std::uint8_t>(std::min<std::uint8_t>(levels, kMostActivity / 4) * 4);
  };
  std::uint32_t sum = pixels / 4 + 1;  // Even the faintest change may be drawn.
  for (std::size_t i = sizeof(Pixel); i < pixels * sizeof(Pixel); ++i) {
    const auto in_time =
        static_cast<std::uint8_t>(std::max<std::uint8_t>(distance(now[i], old[i]), 4) - 4);
    const auto in_row = static_cast<std::uint8_t>(distance(now[i], now[i - sizeof(Pixel)]) + 1);
    sum += std::min(in_time, in_row);
  }
  return sum;
}

/// The share of the pixels that equal their left neighbors.
double flat_share(const SparsePicture& picture) {
  std::uint64_t flat = 0;
  picture.for_each_run([&](const Rect& run) {
    const Pixel* const row = picture.at(run.left, run.top);
    for (std::uint32_t x = 1; x < run.width; ++x) flat += row[x] == row[x - 1];
  });
  return static_cast<double>(flat) / static_cast<double>(picture.rect().area());
}

StripLayout layout_for(const Rect& canvas, bool is_flat, const Budget& budget) {
  if (budget.min_width == 0 && budget.min_fps == 0) return {canvas, kBandRows};
  return {canvas, kBandRowsForShapes, is_flat ? kDensityForScreens : 1};
}

/// Resizing twice would blur, and overlays are drawn for the final size.
bool keeps_input_pixels(const PicturePlan& pictures, const Rect& canvas) {
  const Geometry& geometry = pictures.geometry;
  return pictures.overlays.empty() && !geometry.sets_size() && !geometry.fit &&
         canvas.width != geometry.max_width && canvas.height != geometry.max_height;
}

bool has_holes(const SparsePicture& picture) {
  bool found = false;
  picture.for_each_run([&](const Rect& run) {
    found = found || std::count(picture.at(run.left, run.top),
                                picture.at(run.left, run.top) + run.width, kTransparent) > 0;
  });
  return found;
}

bool fits_a_table(const Picture& before, const SparsePicture& change, const Coding& coding) {
  ColorSet colors;
  bool fits = true;
  change.for_each_run([&](const Rect& run) {
    for (std::uint32_t x = run.left; fits && x < run.right(); ++x) {
      const Pixel pixel = *change.at(x, run.top);
      if (pixel != kTransparent && pixel != *before.at(x, run.top))
        fits = colors.insert(pixel).has_value();
    }
  });
  return fits &&
         (coding.palette.empty() || ColorSet(coding.fixed_colors()).contains_all(colors.pixels()));
}

}  // namespace

FirstPass::FirstPass(Sequence& sequence, const EncodePlan& plan, ThreadPool& pool,
                     const MemoryBounds& bounds)
    : plan_(plan), bounds_(bounds), expected_ms_(sequence.facts().duration_ms / plan.timing.speed) {
  PatchQueue queue(pool, [&](Patch patch) { take(std::move(patch), pool); });
  end_ = patches_of(sequence, plan, pool)(std::bind_front(&PatchQueue::add, &queue));
  queue.finish();
  if (!open_.frames.empty()) close_excerpt();
}

/// Returns the activity of the whole change, and that of its rows in the strips.
std::pair<double, double> FirstPass::show(const SparsePicture& change, ThreadPool& pool) {
  std::atomic<std::uint64_t> activity = 0;
  std::atomic<std::uint64_t> in_strips = 0;
  for_each_band(&pool, change.rect(), change.size(), [&](const Rect& band) {
    std::array<std::uint64_t, 2> sums{};  // Outside the strips, and inside.
    change.for_each_run(band, [&](const Rect& run) {
      Pixel* const shown = shown_.at(run.left, run.top);
      sums[layout().keeps(run.top) ? 1 : 0] +=
          activity_of(shown, change.at(run.left, run.top), run.width);
      std::copy_n(change.at(run.left, run.top), run.width, shown);
    });
    activity += sums[0] + sums[1];
    in_strips += sums[1];
  });
  return {static_cast<double>(activity), static_cast<double>(in_strips)};
}

void FirstPass::take(Patch patch, ThreadPool& pool) {
  const SparsePicture& change = patch.picture;
  if (frames_.empty()) {
    shown_ = Picture::transparent(change.rect());
    is_flat_ = flat_share(change) >= kFlatShareOfScreens;
    layout_ = layout_for(canvas(), is_flat_, plan_.budget);
    may_shrink_ = plan_.budget.min_width != 0 && keeps_input_pixels(plan_.pictures, canvas());
  }
  // Patches have one bit of alpha, and a smooth edge needs the input's.
  may_shrink_ = may_shrink_ && has_patches() && !has_holes(change);
  may_be_exact_ = may_be_exact_ && fits_a_table(shown_, change, plan_.coding);
  auto [activity, in_strips] = show(change, pool);
  if (plan_.coding.full_frames && !frames_.empty()) {
    activity = frames_.front().activity;
    in_strips = (excerpts_.empty() ? open_ : *excerpts_.front()).frames.front().activity;
  }

  if (open_.frames.empty()) open_.first_frame = frames_.size();
  open_.frames.push_back(
      {layout().cut(shown_, open_.frames.empty() ? nullptr : &change), in_strips});
  open_.priority += activity;
  if (open_.frames.size() ==
      (plan_.budget.min_fps != 0 ? kExcerptFramesForRates : kExcerptFrames)) {
    close_excerpt();
  }

  const double start_ms = frames_.empty() ? 0 : frames_.back().end_ms;
  frames_.push_back({start_ms, start_ms + static_cast<double>(patch.delay_ms), activity,
                     patch.extensions.size()});
  changed_pixels_ += plan_.coding.full_frames ? canvas().area() : change.size();
  keep(std::move(patch));
}

/// This is priority sampling: an excerpt's chance to stay is in step with its activity.
void FirstPass::close_excerpt() {
  const std::size_t number =
      open_.first_frame / (plan_.budget.min_fps != 0 ? kExcerptFramesForRates : kExcerptFrames);
  open_.priority /= 1 - std::fmod(static_cast<double>(number) * kGoldenSection, 1);
  excerpt_bytes_ += open_.size_bytes();
  excerpts_.push_back(std::make_shared<Excerpt>(std::exchange(open_, {})));
  if (excerpt_bytes_ <= bounds_.excerpt_bytes) return;
  excerpts_ = thinned(std::move(excerpts_), &Excerpt::size_bytes, bounds_.excerpt_bytes / 8 * 7, 2);
  excerpt_bytes_ = 0;
  for (const auto& excerpt : excerpts_) excerpt_bytes_ += excerpt->size_bytes();
}

void FirstPass::keep(Patch patch) {
  if (!has_patches()) return;
  kept_bytes_ += sizeof patch + patch.picture.size_bytes() + patch.extensions.size();
  kept_.push_back(std::move(patch));
  // Live video is seen not to fit long before it has taken all that memory.
  const bool is_hopeless = kept_bytes_ > bounds_.kept_bytes / 4 &&
                           static_cast<double>(kept_bytes_) * expected_ms_ >
                               3 * static_cast<double>(bounds_.kept_bytes) * frames_.back().end_ms;
  if (is_hopeless || !has_patches()) drop_patches();
}

void FirstPass::drop_patches() {
  kept_.clear();
  kept_bytes_ = UINT64_MAX;
}

bool FirstPass::can_replay(std::uint32_t width) const {
  return has_patches() && (width == canvas().width || may_shrink_);
}

PlayPatches FirstPass::kept_patches(std::uint32_t width, const RunContext& context) const {
  return [this, width, context](const std::function<void(Patch)>& take) {
    std::optional<Shrinker> shrinker;
    if (width != canvas().width) shrinker.emplace(canvas(), width, plan_.pictures, context.pool);
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      const Patch& kept = kept_[i];
      if (shrinker) shrinker->add(kept.picture);
      take({shrinker ? shrinker->cut(kept.delay_ms).picture : kept.picture.copy(), kept.delay_ms,
            kept.extensions});
      context.progress.replayed(i + 1, kept_.size());
    }
    return end_;
  };
}

double FirstPass::fps() const {
  return 1000 * static_cast<double>(end_.pictures) / std::max(end_.duration_ms, 1.0);
}

double FirstPass::mean_activity() const {
  double sum = 0;
  for (const FrameActivity& frame : frames().subspan(1)) sum += frame.activity;
  return sum / (3.0 * kMostActivity * static_cast<double>(canvas().area() * end_.pictures));
}

}  // namespace gifwright
