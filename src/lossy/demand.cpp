#include "lossy/demand.hpp"

#include <cmath>
#include <utility>

#include "base/bands.hpp"
#include "lossy/goal_kernels.hpp"

namespace gifwright {
namespace {

/// A pixel has a say in the frame's colors if the canvas serves it with a weighted squared error of
/// more than so many times Tuning::lambda. A lower bound would spend the color table on pixels that
/// the search then leaves as they are.
constexpr float kNeedLambdas = 7;
/// At the top of the quality scale, a pixel has no say if it is better off than so many times what
/// the last table achieved on average. A new table would hardly improve it, and serves the others
/// better without it.
constexpr float kNeedOfTableError = 1.1F;

constexpr std::uint32_t kLargestGroup = 64;
constexpr std::uint32_t kStagger = 67;  // A prime above that.

/// A pixel stands for some that follow it, but only for those within so many steps in each channel.
/// So a rare color is counted, and a fainter one at a higher quality.
unsigned like_steps_for(float lambda) {
  return static_cast<unsigned>(std::min(2 + 4 * std::sqrt(lambda), 10.0F));
}

/// Surveys one band of the goals.
class BandSurvey {
 public:
  BandSurvey(const Goals& goals, Reconstruction& reconstruction, const Tuning& tuning,
             float table_error)
      : goals_(goals),
        reconstruction_(reconstruction),
        tuning_(tuning),
        worth_room_(kNeedLambdas * tuning.lambda),
        worth_color_(std::max(worth_room_, kNeedOfTableError * table_error)),
        largest_group_(static_cast<std::uint32_t>(
            std::min<std::size_t>(goals.size() / tuning.most_samples + 1, kLargestGroup))),
        like_steps_(like_steps_for(tuning.lambda)),
        areas_(spans_of(goals.canvas()).width),
        costs_(goals.canvas().width + kSpanWidth),
        needy_(goals.canvas().width + 1) {}

  void add(const Rect& run) {
    if (demand.rows.empty() || demand.rows.back().y != run.top) demand.rows.push_back({run.top});
    const std::uint32_t width = run.width;
    const Goal* const goals = goals_.at(run.left, run.top);
    const Pixel* const source = reconstruction_.picture().at(run.left, run.top);
    const Pixel* const shown = reconstruction_.canvas().at(run.left, run.top);
    demand.has_holes = demand.has_holes || std::count(source, source + width, kTransparent) > 0;
    demand.can_keep =
        demand.can_keep || std::cmp_less(std::count(shown, shown + width, kTransparent), width);
    float* const costs = costs_.data();
    for (std::uint32_t x = 0; x < width; x += kSpanWidth) {
      kernels_.price_canvas(costs + x, area_above(run.left + x, run.top), goals + x, source + x,
                            shown + x, std::min(kSpanWidth, width - x));
    }
    std::fill_n(costs + width, kSpanWidth, 0.0F);

    std::size_t needy = 0;
    for (std::uint32_t x = 0; x < width; x += kSpanWidth) {
      const CostSummary cost = kernels_.summarize(costs + x);
      const float staleness =
          std::max(cost.most / kNeedLambdas, cost.sum / (kSpanWidth * tuning_.skip_below));
      reconstruction_.staleness().at((run.left + x) / kSpanWidth, run.top) = staleness;
      if (staleness <= tuning_.lambda) continue;
      const std::uint32_t end = std::min(x + kSpanWidth, width);
      add_to_search({run.left + x, run.top, end - x, 1});
      if (cost.most <= worth_room_) continue;
      widen_rect(run, x, end);
      needy = list_needy(x, end, needy);
    }
    sample({needy_.data(), needy}, run.top, goals, source);
  }

  Demand demand;

 private:
  struct SpanColumn {
    AreaErrors errors{};
    std::uint32_t next_row = 0;  ///< The errors are those above this row.
  };

  /// An area ends at a span without goals, since the canvas serves that one well.
  AreaErrors& area_above(std::uint32_t x, std::uint32_t y) {
    SpanColumn& column = areas_[x / kSpanWidth];
    if (std::exchange(column.next_row, y + 1) != y) column.errors = {};
    return column.errors;
  }

  void add_to_search(const Rect& span) {
    demand.rows.back().searched += span.width;
    std::vector<Rect>& runs = demand.runs;
    if (runs.empty() || runs.back().top != span.top || runs.back().right() != span.left) {
      return runs.push_back(span);
    }
    runs.back().width += span.width;
  }

  void widen_rect(const Rect& run, std::uint32_t begin, std::uint32_t end) {
    if (run.left + begin < demand.rect.left || run.left + end > demand.rect.right()) {
      while (begin < end && costs_[begin] <= worth_room_) ++begin;
      while (begin < end && costs_[end - 1] <= worth_room_) --end;
    }
    demand.rect = unite(demand.rect, {run.left + begin, run.top, end - begin, 1});
  }

  /// Whether a pixel is in need is a coin toss to the predictor, so this takes no branch.
  std::size_t list_needy(std::uint32_t begin, std::uint32_t end, std::size_t count) {
    const float* const costs = costs_.data();
    std::uint32_t* const needy = needy_.data();
    const float worth_color = worth_color_;
    for (std::uint32_t x = begin; x < end; ++x) {
      needy[count] = x;
      count += costs[x] > worth_color;
    }
    return count;
  }

  void sample(std::span<const std::uint32_t> needy, std::uint32_t y, const Goal* goals,
              const Pixel* source) {
    std::uint32_t changes = 0;
    // Rows that are alike would all be sampled at the same columns, but for a first group of their
    // own.
    std::uint32_t largest = 1 + y * kStagger % largest_group_;
    for (auto next = needy.begin(); next != needy.end();) {
      const std::uint32_t first = *next;
      if (!goals[first].sensitivity.is_free()) {
        ++next;
        continue;
      }
      std::uint32_t count = 0;
      do {
        changes += *next == 0 || source[*next] != source[*next - 1];
      } while (++next, ++count < largest && next != needy.end() &&
                           is_within(source[*next], source[first], like_steps_) &&
                           goals[*next].sensitivity.is_free());
      demand.samples.push_back({goals[first], source[first], count});
      largest = largest_group_;
    }
    demand.rows.back().color_changes += changes;
  }

  const GoalKernels& kernels_ = goal_kernels();
  const Goals& goals_;
  Reconstruction& reconstruction_;
  const Tuning& tuning_;
  float worth_room_;
  float worth_color_;
  std::uint32_t largest_group_;
  unsigned like_steps_;
  std::vector<SpanColumn> areas_;
  Buffer<float> costs_;
  Buffer<std::uint32_t> needy_;
};

}  // namespace

/// Dropping a bit takes as long as adding a tableful of samples, so the histogram starts nearly as
/// coarse as the last one ended. If that leaves it mostly empty, the scene has changed.
std::vector<Sample> Demand::colors(const Tuning& tuning, unsigned& dropped_bits) const {
  const std::size_t cells = std::min(tuning.histogram_cells, samples.size() + 1);
  const unsigned first_dropped = cells > samples.size() ? 0 : std::max(dropped_bits, 1U) - 1;
  Histogram histogram(cells, first_dropped);
  for (const auto& [goal, pixel, count] : samples) {
    // Texture hides noise better than it hides a wrong color, so its weight counts less here.
    const float weight = std::sqrt(goal.sensitivity.weight()) * static_cast<float>(count);
    histogram.add(pixel, goal.tone(), weight, count);
  }
  std::vector<Sample> found = histogram.samples();
  const bool is_too_coarse = first_dropped > 0 && found.size() < cells / 4;
  dropped_bits = is_too_coarse ? 0 : histogram.dropped_bits();
  return is_too_coarse ? colors(tuning, dropped_bits) : found;
}

Demand survey_demand(const Goals& goals, Reconstruction& reconstruction, const Tuning& tuning,
                     float table_error, ThreadPool& pool) {
  std::vector<Demand> parts(count_parts(goals));
  pool.for_each(parts.size(), [&](std::size_t i) {
    BandSurvey survey(goals, reconstruction, tuning, table_error);
    goals.for_each_run(band_of(goals.rect(), i, parts.size()),
                       [&](const Rect& run) { survey.add(run); });
    parts[i] = std::move(survey.demand);
  });

  Demand demand;
  for (const Demand& part : parts) {
    demand.rect = unite(demand.rect, part.rect);
    demand.runs.insert(demand.runs.end(), part.runs.begin(), part.runs.end());
    demand.samples.insert(demand.samples.end(), part.samples.begin(), part.samples.end());
    demand.rows.insert(demand.rows.end(), part.rows.begin(), part.rows.end());
    demand.has_holes |= part.has_holes;
    demand.can_keep |= part.can_keep;
  }
  return demand;
}

}  // namespace gifwright
