// Each draft tells by what factor its lossy frames miss the aim. A curve of typical sizes turns
// that factor into the next quality, and from the second draft on, the drafts correct that curve.

#include "formats/budget.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace gifwright::tools {
namespace {

constexpr std::size_t kMostDrafts = 4;
constexpr double kFirstDraftQuality = 75;
constexpr double kLeastShareOfBudget = 0.85;
/// A little above the middle of the range that is good enough, since quality is the point.
constexpr double kAimedShareOfBudget = 0.94;
/// A last draft that is too small is a result, and one that is too large is none. So it aims 5%
/// lower, unless an earlier draft fits and is within about 25% of the aim. Both are logarithms.
constexpr double kCautionOfLastDraft = 0.05;
constexpr double kExcessOfGoodFallback = -0.3;
/// While nothing fits, the step down to the last draft is this much longer than its estimate.
constexpr double kStretchOfLastStep = 1.25;

struct TypicalSize {
  double quality;
  double log_bytes;  ///< Only differences matter.
};

/// These lie between the sizes of a live video, a cartoon and a screen recording, whose own curves
/// were from half to twice as steep. A curve that is off costs a draft or two.
constexpr TypicalSize kWebpSizes[]{{1, -1.25}, {10, -0.85}, {25, -0.55}, {50, -0.23}, {75, 0},
                                   {85, 0.32}, {90, 0.54},  {95, 0.84},  {100, 1.15}};
constexpr TypicalSize kMp4Sizes[]{{1, -1.7}, {25, -1.35}, {50, -0.8}, {75, 0}, {100, 0.85}};
constexpr TypicalSize kWebmSizes[]{{1, -1.7}, {25, -1.15}, {50, -0.58}, {75, 0}, {100, 0.5}};

/// Reads a rising curve from one of its fields to the other.
double read_curve(std::span<const TypicalSize> curve, double TypicalSize::*from,
                  double TypicalSize::*to, double value) {
  std::size_t i = 1;
  while (i + 1 < curve.size() && curve[i].*from < value) ++i;
  const TypicalSize& low = curve[i - 1];
  const TypicalSize& high = curve[i];
  return std::lerp(low.*to, high.*to, (value - low.*from) / (high.*from - low.*from));
}

/// Where a rising function of `low` to `high` is zero.
template <class Function>
double zero_of(const Function& function, double low, double high) {
  constexpr int kHalvings = 20;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (low + high) / 2;
    (function(middle) < 0 ? low : high) = middle;
  }
  return low;
}

/// The logarithm of the factor by which the lossy frames are too large for `aim_bytes`.
double excess_of(const Draft& draft, double aim_bytes) {
  constexpr double kMostExcess = 6;
  const auto room = [&](double cut) { return aim_bytes - draft.bytes_if_scaled(std::exp(-cut)); };
  return zero_of(room, -kMostExcess, kMostExcess);
}

class QualitySearch {
 public:
  QualitySearch(Format format, double ceiling)
      : curve_(format == Format::webp  ? std::span<const TypicalSize>(kWebpSizes)
               : format == Format::mp4 ? std::span<const TypicalSize>(kMp4Sizes)
                                       : std::span<const TypicalSize>(kWebmSizes)),
        highest_(ceiling) {}

  void add(double quality, double excess, bool fits) {
    misses_.push_back(
        {read_curve(curve_, &TypicalSize::quality, &TypicalSize::log_bytes, quality), excess});
    (fits ? under_ : over_) = misses_.back();
    if (fits) {
      lowest_ = std::floor(quality) + 1;
    } else {
      highest_ = std::ceil(quality) - 1;
    }
  }

  /// Nothing if the drafts are used up, or no quality is left between those that were tried.
  [[nodiscard]] std::optional<double> next() const {
    if (misses_.size() == kMostDrafts || lowest_ > highest_) return std::nullopt;
    const bool is_last = misses_.size() + 1 == kMostDrafts;
    const bool has_fit = std::isfinite(under_.place);
    const bool has_fallback = under_.excess > kExcessOfGoodFallback;
    const double caution = is_last && !has_fallback ? kCautionOfLastDraft : 0;
    const auto off_aim = [&](double place) { return excess_between(place) + caution; };
    const double place = has_fit && std::isfinite(over_.place)
                             ? zero_of(off_aim, under_.place, over_.place)
                             : place_beyond(caution, is_last && !has_fit ? kStretchOfLastStep : 1);
    const double quality =
        read_curve(curve_, &TypicalSize::log_bytes, &TypicalSize::quality, place);
    return std::clamp(std::round(quality), lowest_, highest_);
  }

 private:
  struct Miss {
    double place;  ///< The typical size at its quality.
    double excess;
  };

  /// By the line or the parabola through all drafts.
  [[nodiscard]] double excess_between(double place) const {
    double sum = 0;
    for (const Miss& miss : misses_) {
      double term = miss.excess;
      for (const Miss& other : misses_) {
        if (&other != &miss) term *= (place - other.place) / (miss.place - other.place);
      }
      sum += term;
    }
    return sum;
  }

  /// Goes on along the line through the last two drafts, while all are on one side of the aim.
  [[nodiscard]] double place_beyond(double caution, double stretch) const {
    // Where sizes hardly move, as when headers take most of them, the slope is mostly noise.
    constexpr double kLeastSlope = 0.15;
    const Miss& last = misses_.back();
    // A first draft that is far off hints at a steep curve, on which a whole step would overshoot.
    // Over 564 budgets on six measured curves of H.264, this cut the short landings from 37 to 1.
    constexpr double kSlopePerExcess = 0.4;
    double slope = 1 + kSlopePerExcess * std::abs(last.excess);
    if (misses_.size() > 1) {
      const Miss& before = misses_[misses_.size() - 2];
      slope = std::max((last.excess - before.excess) / (last.place - before.place), kLeastSlope);
    }
    return last.place - stretch * (last.excess + caution) / slope;
  }

  std::span<const TypicalSize> curve_;
  double lowest_ = 1;
  double highest_;
  std::vector<Miss> misses_;
  // The nearest draft that fits, and the nearest that does not. Each is infinitely far at first.
  Miss under_{-HUGE_VAL, -HUGE_VAL};
  Miss over_{HUGE_VAL, HUGE_VAL};
};

}  // namespace

FittedDraft fit_to_budget(Format format, std::uint64_t max_bytes, double ceiling,
                          const std::function<Draft(double quality)>& encode) {
  const auto budget = static_cast<double>(max_bytes);
  // At 100 a WebP is exact, and the first draft tells whether that fits.
  QualitySearch search(format, format == Format::webp && ceiling == 100 ? 99 : ceiling);
  std::optional<FittedDraft> best;
  for (std::optional quality = std::min(ceiling, kFirstDraftQuality); quality;
       quality = search.next()) {
    Draft draft = encode(*quality);
    if (ceiling == 100 && draft.exact_bytes && *draft.exact_bytes <= max_bytes)
      return {draft.bytes == draft.exact_bytes ? std::move(draft) : encode(100), 100};
    const bool fits = draft.bytes <= max_bytes;
    const bool is_near = fits && static_cast<double>(draft.bytes) >= kLeastShareOfBudget * budget;
    const bool is_exact = fits && draft.bytes == draft.exact_bytes;
    search.add(*quality, excess_of(draft, kAimedShareOfBudget * budget), fits);
    if (fits || !best || best->draft.bytes > max_bytes)
      best = FittedDraft{std::move(draft), *quality};
    if (is_near || is_exact) break;
  }
  return std::move(best).value();
}

}  // namespace gifwright::tools
