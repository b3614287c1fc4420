#include "lossy/demand.hpp"

#include <cmath>
#include <utility>

#include "lossy/goal_kernels.hpp"

namespace gifwright {
namespace {

/// A pixel has a say in the frame's colors if the canvas serves it with a weighted squared error of
/// more than so many times Tuning::price. A lower bound would spend the color table on pixels that
/// the search then leaves as they are.
constexpr float kNeedPrices = 5.5F;
/// At the top of the quality scale, a pixel has no say if it is better off than this share of what
/// the last table achieved on average: no new table would improve it.
constexpr float kNeedOfTableError = 0.6F;

constexpr std::uint32_t kMaxVoices = 64;
constexpr std::uint32_t kStagger = 67;  // A prime above that.
constexpr std::uint32_t kRowsPerPart = 32;

/// A pixel that wants a color, and how many it speaks for.
struct Speaker {
  Goal goal;
  Pixel pixel;
  std::uint32_t voices;
};

/// A pixel speaks for some that follow it, but only for those within so many steps in each channel.
/// So a rare color is heard, and a fainter one at a higher quality.
unsigned like_steps_for(float price) {
  return static_cast<unsigned>(std::min(2 + 4 * std::sqrt(price), 10.0F));
}

bool is_like(Pixel a, Pixel b, unsigned steps) {
  const auto is_near = [&](unsigned shift) {
    return (a >> shift & 0xFF) - (b >> shift & 0xFF) + steps <= 2 * steps;
  };
  return is_near(0) && is_near(8) && is_near(16);
}

/// The demand of some rows, with speakers in place of samples.
class PartSurvey {
 public:
  struct Rules {
    float worth_room;
    float worth_color;
    std::uint32_t most_voices;
    unsigned like_steps;
  };

  explicit PartSurvey(const Rules& rules) : rules_(rules) {}

  void add_row(const Rect& row, const Goal* goals, const Pixel* source, const Pixel* shown) {
    const std::uint32_t width = row.width;
    demand.has_holes = demand.has_holes || std::count(source, source + width, kTransparent) > 0;
    demand.can_keep =
        demand.can_keep || std::cmp_less(std::count(shown, shown + width, kTransparent), width);
    costs_.resize(width);
    const float* const costs = costs_.data();
    goal_kernels().price_canvas(costs_.data(), goals, source, shown, width);

    std::uint32_t begin = 0;
    std::uint32_t end = width;
    while (begin < end && costs[begin] <= rules_.worth_room) ++begin;
    while (begin < end && costs[end - 1] <= rules_.worth_room) --end;
    demand.rect = unite(demand.rect, {row.left + begin, row.top, end - begin, 1});

    // Whether a pixel is in need is a coin toss to the predictor, so that takes no branch.
    needy_.resize(width + 1);
    std::uint32_t* const needy = needy_.data();
    std::size_t count = 0;
    const float worth_color = rules_.worth_color;
    for (std::uint32_t x = begin; x < end; ++x) {
      needy[count] = x;
      count += costs[x] > worth_color;
    }
    listen({needy, count}, row.top, goals, source);
  }

  Demand demand{.runs = 0};
  std::vector<Speaker> speakers;

 private:
  void listen(std::span<const std::uint32_t> needy, std::uint32_t y, const Goal* goals,
              const Pixel* source) {
    std::uint32_t runs = 0;
    // Rows that are alike would all be heard at the same columns, but for a first group of their
    // own.
    std::uint32_t most_voices = 1 + y * kStagger % rules_.most_voices;
    for (auto next = needy.begin(); next != needy.end();) {
      const std::uint32_t first = *next;
      if (!goals[first].is_free()) {
        ++next;
        continue;
      }
      std::uint32_t voices = 0;
      do {
        runs += *next == 0 || source[*next] != source[*next - 1];
      } while (++next, ++voices < most_voices && next != needy.end() &&
                           is_like(source[*next], source[first], rules_.like_steps) &&
                           goals[*next].is_free());
      speakers.push_back({goals[first], source[first], voices});
      most_voices = rules_.most_voices;
    }
    demand.runs += runs;
  }

  Rules rules_;
  Buffer<float> costs_;
  Buffer<std::uint32_t> needy_;
};

}  // namespace

Demand survey_demand(const Goals& goals, const Picture& picture, const Picture& canvas,
                     const Tuning& tuning, float table_error, ThreadPool& pool) {
  const Rect& area = goals.area();
  const float worth_room = kNeedPrices * tuning.price;
  const PartSurvey::Rules rules{
      .worth_room = worth_room,
      .worth_color = std::max(worth_room, kNeedOfTableError * table_error),
      .most_voices = static_cast<std::uint32_t>(
          std::min<std::uint64_t>(area.area() / tuning.most_samples + 1, kMaxVoices)),
      .like_steps = like_steps_for(tuning.price)};
  std::vector<PartSurvey> parts;
  for (std::uint32_t y = 0; y < area.height; y += kRowsPerPart) parts.emplace_back(rules);
  pool.for_each(parts.size(), [&](std::size_t i) {
    const std::uint32_t top = area.top + static_cast<std::uint32_t>(i) * kRowsPerPart;
    for (std::uint32_t y = top; y < std::min(top + kRowsPerPart, area.bottom()); ++y) {
      parts[i].add_row({area.left, y, area.width, 1}, goals.at(area.left, y),
                       picture.at(area.left, y), canvas.at(area.left, y));
    }
  });

  Demand demand;
  Histogram histogram(std::min<std::size_t>(tuning.histogram_cells, area.area() + 1));
  for (const PartSurvey& part : parts) {
    demand.rect = unite(demand.rect, part.demand.rect);
    demand.runs += part.demand.runs;
    demand.has_holes |= part.demand.has_holes;
    demand.can_keep |= part.demand.can_keep;
    for (const auto& [goal, pixel, voices] : part.speakers) {
      // Texture hides noise better than it hides a wrong color, so its weight counts less here.
      const float weight = std::sqrt(goal.sensitivity.weight()) * static_cast<float>(voices);
      histogram.add(pixel, goal.tone(), weight, voices);
    }
  }
  demand.samples = histogram.samples();
  return demand;
}

}  // namespace gifwright
