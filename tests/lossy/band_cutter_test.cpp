#include "lossy/band_cutter.hpp"

#include "support/test.hpp"

namespace gifwright::test {
namespace {

/// All of its pixels are searched, and in the rows above `busy_rows` each has a new color.
Demand demand_of(const Rect& rect, std::uint32_t busy_rows) {
  Demand demand{.rect = rect};
  for (std::uint32_t y = rect.top; y < rect.bottom(); ++y) {
    demand.rows.push_back({y, rect.width, y - rect.top < busy_rows ? rect.width : 0});
  }
  return demand;
}

}  // namespace

TEST_CASE("bands make up the frame, and are lower where there is more to search") {
  const Rect rect{8, 10, 480, 270};
  const std::vector<Rect> bands = BandCutter().cut(demand_of(rect, 90), false);
  REQUIRE(bands.size() >= 4);
  std::uint32_t y = rect.top;
  for (const Rect& band : bands) {
    CHECK(band == Rect{rect.left, y, rect.width, band.height});
    CHECK(band.height > 0);
    y = band.bottom();
  }
  CHECK(y == rect.bottom());
  CHECK(bands.back().height > 2 * bands.front().height);
}

TEST_CASE("a frame with few codes has few bands, also if only the last frame has shown that") {
  CHECK(BandCutter().cut(demand_of({0, 0, 64, 64}, 8), false).size() == 1);
  CHECK(BandCutter().cut({.rect = {0, 0, 64, 64}}, false).size() == 1);
  const Demand stripes = demand_of({0, 0, 480, 270}, 270);
  BandCutter cutter;
  CHECK(cutter.cut(stripes, false).size() > 4);
  cutter.learn(stripes, 900);
  CHECK(cutter.cut(stripes, false).size() == 2);
  CHECK(cutter.cut(stripes, true).size() == 1);
}

}  // namespace gifwright::test
