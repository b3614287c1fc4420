// Why it is fast: where diffusion is weak, a pixel's choices hardly depend on its left neighbor's
// error. So a batch of them is weighed with the errors from above alone, and the processor overlaps
// their work. The queue moves back to the front of its memory often, and so stays in the cache.

#include "lossy/pixel_queue.hpp"

#include <limits>
#include <utility>

#include "color/bayer.hpp"
#include "lzw/codes.hpp"

namespace gifwright {
namespace {

constexpr float kNoChoice = std::numeric_limits<float>::infinity();

/// Where the canvas and a color serve alike, the canvas must win. A dictionary that learns runs of
/// transparency can use them anywhere, and one that learns runs of a color goes on to redraw all
/// that breaks them. So transparency gets a head start of so many lambdas.
constexpr float kKeepBonus = 0.18F;
/// In a batch, the left neighbor is taken to hand on this share of what comes from above.
constexpr float kLeftOfAbove = 0.7F;

// Floyd and Steinberg's shares.
constexpr float kRight = 7.0F / 16;
constexpr float kBelowLeft = 3.0F / 16;
constexpr float kBelow = 5.0F / 16;
constexpr float kBelowRight = 1.0F / 16;

/// The queue moves to the front once it is this far from there, and farther than it is long.
constexpr std::size_t kMostDrift = 96;

bool same_target(const Targets& targets, std::size_t a, std::size_t b) {
  const auto same = [&](const Targets::Plane& plane) { return plane[a] == plane[b]; };
  return same(targets.luma) && same(targets.keep_cost) && same(targets.red_green) &&
         same(targets.blue_yellow) && same(targets.weight) && same(targets.hue);
}

}  // namespace

void PixelQueue::start(const SearchJob& job, const Rect& band) {
  job_ = &job;
  band_ = band;
  reach_ = job.tuning.reach * job.tuning.lambda;
  keep_bonus_ = kKeepBonus * job.tuning.lambda;
  pin_ = Tone{-1, 0, 0, 0};
  // No string is longer than the dictionary, and the drift is at most the queue's length.
  pixels_.resize(2 * (lzw::kDictionarySize + Batch::kMaxSize));
  begin_ = end_ = 0;
  runs_ = job.runs_in(band);
  next_x_ = next_y_ = run_left_ = x_ = 0;
  left_ = {Tone{}, Tone{}};
  above_.assign(band.width + 1, Tone{});
  rows_below_.assign({band.left, 0, band.width, 1}, band.top);

  // Colors that are meant to mix need room for errors as large as their distances.
  float mean_spacing = 0;
  if (job.tuning.mixing != Mixing::slight) {
    for (std::size_t rank = 0; rank < job.palette.size(); ++rank) {
      spacings_[rank] = job.palette.spacing(rank);
      mean_spacing += spacings_[rank] / static_cast<float>(job.palette.size());
    }
  }
  const auto with_room = [&](Tone limit) { return limit > mean_spacing ? limit : mean_spacing; };
  const Diffusion& on_slopes = job.tuning.on_slopes;
  in_texture_ = job.tuning.in_texture;
  in_texture_.limit = with_room(in_texture_.limit);
  to_slopes_ = {on_slopes.pull - in_texture_.pull, on_slopes.retention - in_texture_.retention,
                with_room(on_slopes.limit) - in_texture_.limit};
}

/// The error that a pixel hands on if it is written as `symbol`. It stops at holes and pins.
inline Tone PixelQueue::error_of(const PixelChoices& pixel, Tone diffused,
                                 std::uint8_t symbol) const {
  if (!pixel.sensitivity.is_free()) return Tone{};
  const Palette& palette = job_->palette;
  const float smoothness = pixel.sensitivity.smoothness();
  const Tone retention = in_texture_.retention + to_slopes_.retention * smoothness;
  const Tone limit = in_texture_.limit + to_slopes_.limit * smoothness;
  const std::array tones{&palette.tone(symbol), &pixel.shown};
  const Tone own = pixel.goal - *tones[symbol == palette.size()];
  return clamp(own + diffused * retention, -limit, limit);
}

inline void PixelQueue::find_colors(PixelChoices& pixel, std::size_t i) const {
  const Palette& palette = job_->palette;
  const float luma = targets_.luma[i];
  pixel.first = palette.window_for(luma);
  kernels_.price(pixel.window, palette.planes(pixel.first), targets_, i, reach_);
  const float outside = palette.distance_to_others(luma, pixel.first);
  if (pixel.sensitivity.cost(outside) < pixel.window.least) [[unlikely]] {
    const std::uint32_t nearest = palette.search_all(targets_.tone(i), targets_.hue[i]).nearest;
    if (nearest - pixel.first < kWindow) return;
    pixel.first = palette.window_around(nearest);
    kernels_.price(pixel.window, palette.planes(pixel.first), targets_, i, reach_);
  }
}

/// For a hole or a pinned pixel. All of its choices are right.
inline void PixelQueue::fix_choices(PixelChoices& pixel, bool can_keep) {
  pixel.window.least = pixel.window.costs[0] = pixel.keep_cost = 0;
  pixel.window.close = pixel.first = 0;
  if (pixel.sensitivity.is_hole()) return;
  const Tone tone = pixel.goal;
  if (squared(tone - pin_) != 0) {
    pin_ = tone;
    pin_rank_ = job_->palette.nearest(tone).nearest;
  }
  pixel.window.close = 1;
  pixel.first = pin_rank_;
  const bool is_right = can_keep && squared(tone - pixel.shown) == 0;
  pixel.keep_cost = is_right ? -keep_bonus_ : kNoChoice;
  pixel.window.least = std::min(pixel.keep_cost, 0.0F);
}

Batch PixelQueue::next_batch(std::size_t size, float pull_factor) const {
  return {.goals = job_->goals.at(band_.left + next_x_, band_.top + next_y_),
          .canvas = job_->canvas.at(band_.left + next_x_, band_.top + next_y_),
          .errors = reinterpret_cast<const float*>(&above_[next_x_ + 1]),
          .pull_in_texture = job_->tuning.in_texture.pull * pull_factor,
          .pull_on_slopes = job_->tuning.on_slopes.pull * pull_factor,
          .luma_offset = 0,
          .keep_surcharge = job_->can_keep ? -keep_bonus_ : kNoChoice,
          .size = size};
}

/// `left` is the error of the pixel before it.
void PixelQueue::weigh_one(Tone left) {
  Batch batch = next_batch(1, 1);
  const Tone error = above_[next_x_ + 1] + left * kRight;
  batch.errors = reinterpret_cast<const float*>(&error);
  if (job_->tuning.mixing == Mixing::ordered && batch.goals->sensitivity.is_free()) {
    batch.luma_offset = bayer_offset(band_.left + next_x_, band_.top + next_y_) *
                        spacings_[job_->palette.nearest(batch.goals->tone()).nearest];
  }
  kernels_.aim(targets_, batch);
  weigh(batch);
}

/// Adds the pixels that `targets_` has been made for.
void PixelQueue::weigh(const Batch& batch) {
  PixelChoices* const pixels = &pixels_[end_];
  const float good_enough = job_->tuning.good_enough * job_->tuning.lambda - keep_bonus_;
  std::array<std::uint32_t, Batch::kMaxSize> unsettled;
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < batch.size; ++i) {
    PixelChoices& pixel = pixels[i];
    pixel.gap = 0;
    pixel.sensitivity = batch.goals[i].sensitivity;
    pixel.goal = load<Tone>(&targets_.goal[4 * std::size_t{i}]);
    pixel.shown = load<Tone>(&targets_.shown[4 * std::size_t{i}]);
    if (!pixel.sensitivity.is_free()) [[unlikely]] {
      fix_choices(pixel, job_->can_keep && batch.canvas[i] != kTransparent);
      continue;
    }
    const float keep_cost = pixel.window.least = pixel.keep_cost = targets_.keep_cost[i];
    pixel.window.close = pixel.first = 0;
    unsettled[count] = i;
    count += keep_cost >= good_enough;
  }

  for (std::size_t n = 0; n < count; ++n) {
    PixelChoices& pixel = pixels[unsettled[n]];
    if (n > 0 && same_target(targets_, unsettled[n], unsettled[n - 1])) {
      pixel.window = pixels[unsettled[n - 1]].window;
      pixel.first = pixels[unsettled[n - 1]].first;
    } else {
      find_colors(pixel, unsettled[n]);
    }
  }

  end_ += batch.size;
  next_x_ += static_cast<std::uint32_t>(batch.size);
  run_left_ -= static_cast<std::uint32_t>(batch.size);
}

/// Errors end at a gap, so those that are left from rows farther up are dropped.
void PixelQueue::begin_run() {
  const Rect run = runs_.front();
  runs_ = runs_.subspan(1);
  run_left_ = run.width;
  const Rect spans = spans_of(run);
  for (std::uint32_t column = spans.left; column < spans.right(); ++column) {
    if (std::exchange(rows_below_.at(column, 0), run.top + 1) == run.top) continue;
    const Rect span = intersect({column * kSpanWidth, run.top, kSpanWidth, 1}, run);
    std::fill_n(&above_[span.left - band_.left + 1], span.width, Tone{});
  }
}

/// A pixel is weighed once, with the error that the leading string hands it. The others would hand
/// it much the same, and so need not carry any.
void PixelQueue::extend(std::uint8_t likely) {
  const bool begins_run = run_left_ == 0;
  if (begins_run) {
    const std::uint32_t x = runs_.empty() ? 0 : runs_.front().left - band_.left;
    const std::uint32_t y = runs_.empty() ? band_.height : runs_.front().top - band_.top;
    const std::uint32_t gap = (y - next_y_) * band_.width + x - next_x_;
    next_x_ = x;
    next_y_ = y;
    if (gap > 0) {
      pixels_[end_++].gap = gap;
      return;
    }
    begin_run();
  }
  if (job_->tuning.in_batches) {
    const Batch batch =
        next_batch(std::min<std::size_t>(Batch::kMaxSize, run_left_), 1 + kLeftOfAbove);
    kernels_.aim(targets_, batch);
    return weigh(batch);
  }
  if (begins_run) {
    likely_left_ = Tone{};
  } else if (begin_ == end_) {
    likely_left_ = left_[0];
  } else {
    likely_left_ = error_of(pixels_[end_ - 1], above_[next_x_] + likely_left_ * kRight, likely);
  }
  weigh_one(likely_left_);
}

void PixelQueue::commit(std::span<const std::uint8_t> symbols, Centroids& centroids) {
  PixelChoices* pixel = &pixels_[begin_];
  Tone* const above = above_.data();
  const Tone lean = job_->tuning.lean;
  auto [left, far_left] = left_;
  std::uint32_t x = x_;
  for (std::size_t i = 0; i < symbols.size();) {
    if (pixel->gap > 0) [[unlikely]] {
      const std::uint32_t count =
          std::min(pixel->gap, static_cast<std::uint32_t>(symbols.size() - i));
      above[x] = far_left * kBelowRight + left * kBelow;
      left = far_left = Tone{};
      x = (x + count) % band_.width;
      i += count;
      pixel->gap -= count;
      if (pixel->gap == 0) ++pixel;
      continue;
    }
    const std::uint8_t symbol = symbols[i++];
    const Tone diffused = above[x + 1] + left * kRight;
    // On a slope, dither mends the error in time, and leaning as well would overshoot.
    centroids[symbol].add(pixel->goal + diffused * lean * (1 - pixel->sensitivity.smoothness()),
                          std::max(pixel->sensitivity.weight(), 0.0F));
    const Tone error = error_of(*pixel++, diffused, symbol);
    // That completes the column to the left. At the ends of a row, the outer shares are dropped.
    above[x] = far_left * kBelowRight + left * kBelow + error * kBelowLeft;
    far_left = left;
    left = error;
    if (++x == band_.width) {
      above[x] = far_left * kBelowRight + left * kBelow;
      left = far_left = Tone{};
      x = 0;
    }
  }
  left_ = {left, far_left};
  x_ = x;

  begin_ = static_cast<std::size_t>(pixel - pixels_.data());
  if (begin_ >= std::max(kMostDrift, end_ - begin_)) {
    std::copy(begin(), end(), pixels_.data());
    end_ -= begin_;
    begin_ = 0;
  }
}

}  // namespace gifwright
