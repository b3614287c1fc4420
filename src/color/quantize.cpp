// Samples are split into clusters top-down, always where that removes the most error, and k-means
// then lets the clusters settle. A sum of errors overlooks a few pixels that are far off, which the
// eye finds first, so the worst sample of a cluster counts on its own as well.

#include "color/quantize.hpp"

#include <bit>
#include <queue>

#include "color/color_set.hpp"

namespace gifwright {
namespace {

/// A sample pulls its center harder by this share for each step of distance. That gives up a little
/// of the mean error for less of the worst, which is what the eye finds.
constexpr float kOutlierBoost = 0.3F;
/// A stray, the sample that is farthest from its color, costs its squared distance, squared again,
/// times this, however few its pixels. In a full table for a photo, that wins an entry from about
/// 22 steps of distance on. Much more would spend entries on the grain of a film.
constexpr float kStrayWeight = 0.004F;
/// One object of a clearly wrong hue is worse than a faint cast over many. So a squared distance in
/// hue counts once more, squared again and times this. That doubles its cost at about 7 steps. More
/// than that fills the tables of a low quality with colors that do not earn their bytes.
constexpr float kFarHueWeight = 0.018F;
/// All rounds of k-means but the last move centers this far past the mean, to converge sooner.
constexpr float kOverRelaxation = 1.6F;
/// The entry that doubles the table pays for this many of the empty ones that come with it.
constexpr float kEntriesForDoubling = 8;

float stray_loss(float distance) { return kStrayWeight * distance * distance; }

float far_hue_loss(Tone error) {
  const float in_hue = error[1] * error[1] + error[2] * error[2];
  return kFarHueWeight * in_hue * in_hue;
}

/// The two sides of a cut, as sums of weighted offsets from a mean. The last lane has the weight.
struct Cut {
  std::size_t place = 0;
  std::array<Tone, 2> sums{};

  [[nodiscard]] float weight(std::size_t side) const { return sums[side][3]; }
  [[nodiscard]] Tone offset(std::size_t side) const {
    return sums[side] / weight(side) * Tone{1, 1, 1, 0};
  }
};

/// Some samples, already partitioned at the best cut found for them.
struct Cluster {
  std::span<Sample> samples;
  Tone mean;
  Cut cut{};
  float profit = -1;  // Of cutting: the error removed, less the price. Negative if it cannot be.
};

/// The direction in which samples spread the most, by power iteration.
Tone principal_axis(const std::array<Tone, 3>& covariance) {
  std::size_t widest = 0;
  for (std::size_t i = 1; i < 3; ++i) {
    if (covariance[i][i] > covariance[widest][widest]) widest = i;
  }
  Tone axis{};
  axis[widest] = 1;
  if (covariance[widest][widest] < 1e-6F) return axis;
  for (int round = 0; round < 4; ++round) {
    axis = (covariance[0] * axis[0] + covariance[1] * axis[1] + covariance[2] * axis[2]) /
           covariance[widest][widest];
  }
  return axis;
}

/// Brings the samples to the front for whose offset from the mean `is_first` holds. It has no
/// branch, since the side of a sample is a coin toss to the predictor.
Cut cut_samples(std::span<Sample> samples, Tone mean, auto is_first) {
  std::size_t place = 0;
  Tone low{};
  Tone high{};
  for (Sample& sample : samples) {
    // The swap comes first, since Clang 14 for WebAssembly would move the load of the weight past
    // it.
    std::swap(sample, samples[place]);
    const Tone offset = samples[place].tone - mean;
    const Tone weighted = (offset + Tone{0, 0, 0, 1}) * samples[place].weight;
    const bool first = is_first(offset);
    const Tone to_low = weighted * static_cast<float>(static_cast<int>(first));
    low += to_low;
    high += weighted - to_low;
    place += first;
  }
  return {place, {low, high}};
}

/// Cuts across the principal axis, or around the stray if that gains more.
Cluster make_cluster(std::span<Sample> samples, Tone mean, const QuantizeGoal& goal) {
  std::array<Tone, 3> covariance{};
  Tone stray{};
  float worst = 0;
  float pixels = 0;
  for (const Sample& sample : samples) {
    const Tone offset = sample.tone - mean;
    const Tone weighted = offset * sample.weight;
    for (std::size_t i = 0; i < 3; ++i) covariance[i] += offset * weighted[i];
    pixels += sample.pixels;
    if (const float distance = squared(offset); distance > worst) {
      worst = distance;
      stray = offset;
    }
  }

  const Tone axis = principal_axis(covariance);
  Cut cut = cut_samples(samples, mean, [&](Tone offset) { return dot(offset, axis) < 0; });
  if (cut.place == 0 || cut.place == samples.size()) return {samples, mean};
  const Tone apart = cut.offset(0) - cut.offset(1);
  float gain = cut.weight(0) / (cut.weight(0) + cut.weight(1)) * cut.weight(1) *
                   (squared(apart) + far_hue_loss(apart)) -
               goal.price_per_pixel * pixels;
  if (stray_loss(worst) > gain) {
    gain = stray_loss(worst);
    cut = cut_samples(samples, mean,
                      [&](Tone offset) { return squared(offset - stray) < squared(offset); });
    if (cut.place == 0 || cut.place == samples.size()) return {samples, mean};
  }
  return {samples, mean, cut, gain - goal.price_per_color};
}

std::vector<Cluster> split_samples(std::span<Sample> samples, const QuantizeGoal& goal) {
  ToneSum all;
  for (const Sample& sample : samples) all.add(sample.tone, sample.weight);
  std::vector<Cluster> clusters{make_cluster(samples, all.mean(), goal)};
  std::priority_queue<std::pair<float, std::size_t>> by_profit;
  by_profit.emplace(clusters[0].profit, 0);
  while (clusters.size() + goal.pinned.size() < goal.max_colors) {
    const auto [profit, best] = by_profit.top();
    const std::size_t entries = clusters.size() + goal.pinned.size() + goal.spare_entries;
    const float doubling =
        std::has_single_bit(entries) ? goal.price_per_color * kEntriesForDoubling : 0;
    if (profit <= doubling) break;
    const auto [whole, mean, cut, unused] = clusters[best];
    clusters[best] = make_cluster(whole.first(cut.place), mean + cut.offset(0), goal);
    clusters.push_back(make_cluster(whole.subspan(cut.place), mean + cut.offset(1), goal));
    by_profit.pop();
    for (const std::size_t i : {best, clusters.size() - 1})
      by_profit.emplace(clusters[i].profit, i);
  }
  return clusters;
}

std::vector<Tone> scaled_tones(std::span<const Color> colors, float hue_scale) {
  std::vector<Tone> tones;
  tones.reserve(colors.size());
  for (const Color color : colors)
    tones.push_back(with_hue_scaled(to_tone(to_pixel(color)), hue_scale));
  return tones;
}

/// Calls `add(sum, sample)` for each sample, with a sum for each of the parts that threads share.
/// The parts do not depend on the number of threads, so neither does the rounding of their sums.
template <class Sum>
std::vector<Sum> sum_in_parts(std::span<const Sample> samples, ThreadPool& pool, const auto& add) {
  constexpr std::size_t kPartSize = 2048;
  std::vector<Sum> sums((samples.size() + kPartSize - 1) / kPartSize);
  pool.for_each(sums.size(), [&](std::size_t part) {
    const std::size_t begin = samples.size() * part / sums.size();
    const std::size_t end = samples.size() * (part + 1) / sums.size();
    Sum sum{};
    for (const Sample& sample : samples.subspan(begin, end - begin)) add(sum, sample);
    sums[part] = sum;
  });
  return sums;
}

/// One round of k-means. The first `pinned` centers stay.
void settle(std::span<const Sample> samples, std::vector<Tone>& centers, std::size_t pinned,
            float stride, ThreadPool& pool) {
  using Sums = std::array<ToneSum, kMaxColors>;
  const Palette palette(centers);
  const std::vector parts =
      sum_in_parts<Sums>(samples, pool, [&](Sums& sums, const Sample& sample) {
        const NearestColor match = palette.nearest(sample.tone);
        sums[palette.index(match.nearest)].add(
            sample.tone, sample.weight * (1 + kOutlierBoost * std::sqrt(match.distance)));
      });
  for (std::size_t i = pinned; i < centers.size(); ++i) {
    ToneSum sum;
    for (const auto& part : parts) sum.add(part[i]);
    if (sum.weight() > 0) centers[i] += (sum.mean() - centers[i]) * stride;
  }
}

}  // namespace

Quantized quantize(std::vector<Sample> samples, const QuantizeGoal& goal, ThreadPool& pool) {
  ColorSet colors(goal.pinned);
  float unmet_gain = 0;
  if (!samples.empty() && colors.size() < goal.max_colors) {
    for (Sample& sample : samples) sample.tone = with_hue_scaled(sample.tone, goal.hue_scale);
    std::vector<Tone> centers = scaled_tones(colors.colors(), goal.hue_scale);
    const std::size_t pinned = centers.size();
    const std::vector<Cluster> clusters = split_samples(samples, goal);
    const bool is_full = clusters.size() + goal.pinned.size() >= goal.max_colors;
    for (const Cluster& cluster : clusters) {
      centers.push_back(cluster.mean);
      if (is_full) unmet_gain = std::max(unmet_gain, cluster.profit);
    }
    for (unsigned left = goal.rounds; left > 0; --left) {
      settle(samples, centers, pinned, left > 1 ? kOverRelaxation : 1, pool);
    }
    for (const Tone center : centers) {
      colors.insert(to_pixel(to_color(with_hue_scaled(center, 1 / goal.hue_scale))));
    }
  }
  if (colors.size() == 0) colors.insert(kOpaqueBlack);
  return {colors.colors(), unmet_gain};
}

double PaletteFit::loss() const { return error + far_hues + double{stray_loss(worst)}; }

PaletteFit measure_fit(std::span<const Sample> samples, std::span<const Color> colors,
                       float hue_scale, ThreadPool& pool) {
  const Palette palette(scaled_tones(colors, hue_scale));
  const auto add = [&](PaletteFit& fit, const Sample& sample) {
    const Tone tone = with_hue_scaled(sample.tone, hue_scale);
    const auto [distance, rank] = palette.nearest(tone);
    fit.far_hues += double{sample.weight * far_hue_loss(tone - palette.tone(rank))};
    fit.error += double{sample.weight * distance};
    fit.worst = std::max(fit.worst, distance);
  };
  PaletteFit all;
  for (const PaletteFit& part : sum_in_parts<PaletteFit>(samples, pool, add)) {
    all = {all.error + part.error, all.far_hues + part.far_hues, std::max(all.worst, part.worst)};
  }
  return all;
}

}  // namespace gifwright
