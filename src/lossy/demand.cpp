#include "lossy/demand.hpp"

#include <cmath>
#include <limits>

namespace gifwright {
namespace {

/// A pixel has a say in the frame's colors if the canvas serves it with a weighted squared error of
/// more than so many times Tuning::price. A lower bound would spend the color table on pixels that
/// the search then leaves as they are.
constexpr float kNeedPrices = 5.5F;
/// At the top of the quality scale, a pixel has no say if it is better off than this share of what
/// the last table achieved on average: no new table would improve it.
constexpr float kNeedOfTableError = 0.6F;

}  // namespace

Demand survey_demand(const Goals& goals, const Picture& picture, const Picture& canvas,
                     const Tuning& tuning, float table_error) {
  const Rect& area = goals.area();
  const float worth_room = kNeedPrices * tuning.price;
  const float worth_color = std::max(worth_room, kNeedOfTableError * table_error);
  Demand demand;
  Histogram histogram(std::min<std::size_t>(tuning.histogram_cells, area.area() + 1));
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Goal* row = goals.at(area.left, y);
    const Pixel* source = picture.at(area.left, y);
    const Pixel* shown = canvas.at(area.left, y);
    std::uint32_t begin = area.width;
    std::uint32_t end = 0;
    for (std::uint32_t x = 0; x < area.width; ++x) {
      const Goal& goal = row[x];
      demand.has_holes |= goal.is_hole();
      demand.can_keep |= shown[x] != kTransparent;
      if (shown[x] == source[x]) continue;
      float error = std::numeric_limits<float>::max();
      if (goal.is_free()) {
        const Sensitivity sensitivity = goal.sensitivity();
        if (shown[x] != kTransparent) {
          error = sensitivity.cost(squared(goal.tone() - to_tone(shown[x]), sensitivity.hue()));
        }
        // Texture hides noise better than it hides a wrong color, so its weight counts less here.
        if (error > worth_color) {
          histogram.add(source[x], goal.tone(), std::sqrt(sensitivity.weight()));
          demand.runs += x == 0 || source[x] != source[x - 1] ? 1 : 0;
        }
      }
      if (error > worth_room) {
        begin = std::min(begin, x);
        end = x + 1;
      }
    }
    if (begin < end) demand.rect = unite(demand.rect, {area.left + begin, y, end - begin, 1});
  }
  demand.samples = histogram.samples();
  return demand;
}

}  // namespace gifwright
