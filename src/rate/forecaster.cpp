#include "rate/forecaster.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "base/failure.hpp"

namespace gifwright {
namespace {

/// Most budgets end within two secant steps of this.
constexpr double kFirstQuality = 75;
/// Excerpts are no more exact than this, so a search that is as close has nothing to gain.
constexpr double kTolerance = 0.06;
constexpr int kMaxTrials = 5;
/// A few tell how size follows quality as well as all would.
constexpr std::size_t kChosenExcerpts = 6;
constexpr double kLeastSlope = 0.006;
constexpr double kMostSlope = 0.08;

/// Four widths to the octave are tried, and then one between the best two.
constexpr double kWidthStep = 0.84;
/// Smaller pictures have more detail in a pixel, so bytes grow with less than the width's square.
constexpr double kWidthExponent = 1.7;
/// Error falls about as this power of the bytes.
constexpr double kErrorExponent = -0.4;
/// Once a width is this much worse than the best, no smaller one will be better.
constexpr double kPastTheBest = 1.06;

}  // namespace

Forecaster::Forecaster(Excerpts excerpts, const EncodeSettings& options, ThreadPool& pool)
    : excerpts_(std::move(excerpts)),
      options_(options),
      max_quality_(options.quality.value_or(100)),
      pool_(pool) {
  std::vector<std::size_t> all(excerpts_.sections.size());
  std::iota(all.begin(), all.end(), 0);
  const double quality = std::min(kFirstQuality, max_quality_);
  const std::vector<Trial> trials = try_excerpts(all, full_width(), quality);

  const double opening_bytes = trials.back().first_frame_bytes;
  const auto opening_ms = static_cast<double>(excerpts_.opening.frames.front().delay_ms);
  profile_.add(std::min(opening_ms, excerpts_.sections.front().duration_ms), opening_bytes);
  double time_ms = 0;
  double bytes = 0;
  for (const std::size_t i : all) {
    time_ms += excerpts_.sections[i].duration_ms;
    bytes += section_bytes(i, trials[i]);
    profile_.add(time_ms, opening_bytes + bytes);
  }

  // Even steps by cost, from the most costly on, span the range of the material.
  std::ranges::sort(all, std::ranges::greater(),
                    [&](std::size_t i) { return std::pair(section_bytes(i, trials[i]), i); });
  std::vector<Trial> chosen_trials;
  const std::size_t step = std::max<std::size_t>(all.size() / kChosenExcerpts, 1);
  for (std::size_t rank = 0; rank < all.size(); rank += step) {
    chosen_.push_back(all[rank]);
    chosen_trials.push_back(trials[all[rank]]);
  }
  chosen_trials.push_back(trials.back());
  if (bytes > 0) {
    chosen_share_ = (sum_up(chosen_trials, full_width(), quality).bytes - opening_bytes) / bytes;
  }
  first_ = sum_up(chosen_trials, full_width(), quality);
}

std::vector<Trial> Forecaster::try_excerpts(std::span<const std::size_t> indices,
                                            std::uint32_t width, double quality) {
  report_progress(options_.progress, 0, 0);  // Only so that the caller can cancel.
  const double scale = static_cast<double>(width) / full_width();
  std::vector<Trial> trials(indices.size() + 1);
  pool_.for_each(trials.size(), [&](std::size_t i) {
    const Excerpt& excerpt =
        i < indices.size() ? excerpts_.sections[indices[i]].excerpt : excerpts_.opening;
    trials[i] = Trial::of(excerpt, scale, quality, options_, pool_);
  });
  return trials;
}

/// Without the file's first frame.
double Forecaster::section_bytes(std::size_t index, const Trial& trial) const {
  return (excerpts_.sections[index].frames - (index == 0 ? 1 : 0)) * trial.bytes_per_change;
}

/// `trials` are those of the chosen excerpts.
Estimate Forecaster::sum_up(std::span<const Trial> trials, std::uint32_t width,
                            double quality) const {
  Estimate sum{width, quality, trials.back().first_frame_bytes, 0};
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    sum.bytes += section_bytes(chosen_[i], trials[i]) / chosen_share_;
    sum.error += trials[i].error;
  }
  return sum;
}

Estimate Forecaster::estimate(std::uint32_t width, double quality) {
  return sum_up(try_excerpts(chosen_, width, quality), width, quality);
}

/// Finds the quality for the width of `start`, by the secant method on the logarithm of the size.
/// It misses the aim only where the range of qualities ends.
Estimate Forecaster::solve(Estimate start, double aim_bytes) {
  Estimate last = start;
  for (int trials = 1;; ++trials) {
    const double miss = std::log(aim_bytes / last.bytes);
    const double quality = std::clamp(last.quality + miss / last.slope, 1.0, max_quality_);
    if (quality == last.quality) return last;
    // Only a trial can tell that 100 fits, since frames with few colors are exact there.
    if ((std::abs(miss) < kTolerance && quality < 100) || trials == kMaxTrials) {
      const double growth = std::exp(last.slope * (quality - last.quality));
      return {last.width, quality, last.bytes * growth,
              last.error * std::pow(growth, kErrorExponent), last.slope};
    }
    Estimate next = estimate(last.width, quality);
    next.slope = std::clamp(std::log(next.bytes / last.bytes) / (quality - last.quality),
                            kLeastSlope, kMostSlope);
    last = next;
  }
}

Forecast Forecaster::forecast(double aim_bytes) {
  const Estimate solved = solve(first_, aim_bytes);
  Forecast found{solved.quality, solved.slope, profile_};
  found.profile.scale_to(solved.bytes);
  return found;
}

/// Solves for another width, starting from what one that is near took.
Estimate Forecaster::solve_at(std::uint32_t width, const Estimate& nearby, double aim_bytes) {
  const double room = std::log(aim_bytes / nearby.bytes) +
                      kWidthExponent * std::log(static_cast<double>(nearby.width) / width);
  Estimate start =
      estimate(width, std::clamp(nearby.quality + room / nearby.slope, 1.0, max_quality_));
  start.slope = nearby.slope;
  return solve(start, aim_bytes);
}

Estimate Forecaster::choose_width(double aim_bytes, std::uint32_t least_width) {
  const double most_bytes = aim_bytes * (1 + kTolerance);
  const auto badness = [&](const Estimate& estimate) {
    return std::pair(std::max(estimate.bytes, most_bytes), estimate.error);
  };
  std::vector<Estimate> ladder{solve(first_, aim_bytes)};
  std::size_t best = 0;
  for (Estimate last = ladder.back(); last.width > least_width;) {
    const bool is_past =
        last.quality == max_quality_ || last.error > ladder[best].error * kPastTheBest;
    if (is_past && last.bytes <= most_bytes) break;
    const auto width = std::max(static_cast<std::uint32_t>(last.width * kWidthStep), least_width);
    last = ladder.emplace_back(solve_at(width, last, aim_bytes));
    if (badness(last) < badness(ladder[best])) best = ladder.size() - 1;
  }

  Estimate chosen = ladder[best];
  if (chosen.quality == max_quality_ && chosen.bytes <= most_bytes) {
    // What quality may not take goes to pixels.
    const double width = std::min<double>(
        chosen.width * std::pow(most_bytes / chosen.bytes, 1 / kWidthExponent), full_width());
    chosen.bytes *= std::pow(width / chosen.width, kWidthExponent);
    chosen.width = static_cast<std::uint32_t>(width);
    return chosen;
  }
  if (best == 0 || best + 1 == ladder.size()) return chosen;
  const Estimate& second = std::ranges::min(ladder[best - 1], ladder[best + 1], {}, badness);
  const Estimate between = solve_at((chosen.width + second.width) / 2, chosen, aim_bytes);
  return std::ranges::min(chosen, between, {}, badness);
}

}  // namespace gifwright
