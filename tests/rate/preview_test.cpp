// The stages of a size budget that come before its passes: the first pass, the trials and the
// shape.

#include <algorithm>

#include "rate/pan.hpp"
#include "rate/shape.hpp"

namespace gifwright::test {
namespace {

/// A first pass over a pan, and what the later stages need with it.
struct Preview {
  Preview(Pan& pan, const Budget& budget, const MemoryBounds& bounds = {})
      : plan(plan_with(budget)),
        clip(pan.clip(pan.frames)),
        first_pass(sequence, plan, pool, bounds) {}

  static EncodePlan plan_with(const Budget& budget) {
    EncodePlan plan = make_plan(request_from(EncoderOptions{}), {}, Output::gif).encoding;
    plan.budget = budget;
    return plan;
  }

  [[nodiscard]] Trials trials(Trials::Purpose purpose) {
    return {first_pass, purpose, plan, {pool, progress}};
  }
  [[nodiscard]] ShapeRange range() const { return {first_pass, 40, plan.budget}; }
  [[nodiscard]] Shape shape_for(double bytes) {
    return ShapeSearch(first_pass, range(), plan, {pool, progress}).choose(bytes).shape;
  }

  EncodePlan plan;
  gifwright::Clip clip;
  ClipSequence sequence{clip};
  ThreadPool pool{1};
  ProgressTracker progress;
  FirstPass first_pass;
};

double bytes_at(Pan& pan, const EncoderOptions& options) {
  return static_cast<double>(pan.encode(options, pan.frames).bytes);
}

}  // namespace

TEST_CASE("the first pass notes each frame's time, and more activity where there is more detail") {
  Pan calm{64, 32, 20, 0.01};
  Pan busy{64, 32, 20, 0.3};
  const Preview of_calm(calm, {1000});
  const Preview of_busy(busy, {1000});
  const FirstPass& pass = of_busy.first_pass;
  REQUIRE(pass.frames().size() == 20);
  CHECK(pass.frames()[7].start_ms == 280);
  CHECK(pass.frames()[7].end_ms == 320);
  CHECK(pass.fps() == 25);
  CHECK(pass.changed_pixels() == 64 * 32 * 20);
  CHECK(!pass.may_be_exact());
  CHECK(pass.mean_activity() > 3 * of_calm.first_pass.mean_activity());
  CHECK(busy.played == 20);
}

TEST_CASE("the first pass keeps the frames only while they fit its bound") {
  Pan pan{64, 32, 20};
  constexpr std::uint64_t kPixelBytes = std::uint64_t{64} * 32 * 20 * sizeof(Pixel);
  CHECK(Preview(pan, {1000}, {.kept_bytes = 2 * kPixelBytes}).first_pass.has_patches());
  const Preview bounded(pan, {1000}, {.kept_bytes = kPixelBytes - 1});
  CHECK(!bounded.first_pass.has_patches());
  CHECK(bounded.first_pass.frames().size() == 20);
}

TEST_CASE("excerpts stay within their bound, and still foresee the size") {
  Pan pan{64, 32, 320};
  constexpr std::uint64_t kBound = 600'000;  // All 20 excerpts would take 2.6 MB.
  Preview bounded(pan, {1000}, {.excerpt_bytes = kBound});
  const Excerpts& excerpts = bounded.first_pass.excerpts();
  std::uint64_t bytes = 0;
  for (const auto& excerpt : excerpts) bytes += excerpt->size_bytes();
  CHECK(bytes <= kBound);
  REQUIRE(excerpts.size() >= 3);
  CHECK(excerpts.front()->first_frame == 0);
  CHECK(excerpts.back()->first_frame >= 160);
  CHECK(bounded.trials(Trials::Purpose::size).run({64}, 50).forecast.total_bytes() ==
        doctest::Approx(bytes_at(pan, {.quality = 50})).epsilon(0.1));
}

TEST_CASE("trials on strips find the quality that takes a size") {
  Pan pan{256, 160, 16, 0.08};
  Preview preview(pan, {1000});
  REQUIRE(preview.first_pass.layout().thinning() > 3);
  const Trials trials = preview.trials(Trials::Purpose::size);
  for (const double quality : {30, 60}) {
    const double bytes = bytes_at(pan, {.quality = quality});
    CHECK(std::abs(trials.solve({256}, bytes, trials.guess(bytes)).forecast.quality - quality) <
          10);
  }
  CHECK(trials.solve({256}, 100, trials.guess(100)).forecast.quality == 1);
  CHECK(trials.solve({256}, 1e9, trials.guess(1e9)).forecast.quality == 100);
}

TEST_CASE("the choice of a shape looks at more rows of a mostly flat picture") {
  Pan flat{400, 640, 1, 0.001};
  Pan detailed{400, 640, 1, 0.3};
  CHECK(Preview(detailed, {1000, 100}).first_pass.layout().thinning() > 6);
  CHECK(Preview(flat, {1000, 100}).first_pass.layout().thinning() < 3);
  CHECK(Preview(flat, {1000}).first_pass.layout().thinning() > 6);
}

TEST_CASE("tall bands lie in the top, the middle and the bottom of a picture") {
  const StripLayout layout({0, 0, 600, 330}, 32);
  for (const std::uint32_t top : {0U, 110U, 220U}) {
    unsigned kept = 0;
    for (std::uint32_t y = top; y < top + 110; ++y) kept += layout.keeps(y) ? 1 : 0;
    CHECK(kept == 32);
  }
}

TEST_CASE("a trial sees the error of a lower quality, and that of a smaller width") {
  Pan pan{128, 64, 10, 0.4};
  Preview preview(pan, {1000, 32});
  const Trials trials = preview.trials(Trials::Purpose::shape);
  const Trial best = trials.run({128}, 90);
  for (const Trial& worse : {trials.run({128}, 20), trials.run({32}, 90)}) {
    CHECK(worse.error > best.error);
    CHECK(worse.forecast.total_bytes() < best.forecast.total_bytes());
  }
}

TEST_CASE("the shapes go down in even steps of width, and in rates that divide the input's") {
  Pan pan{100, 8, 10};
  const ShapeRange range = Preview(pan, {1000, 64, 7}).range();
  CHECK(range.widths == std::vector<std::uint32_t>{100, 80, 64});
  CHECK(range.rates == std::vector<double>{0, 12.5, 25.0 / 3, 7});
}

TEST_CASE("a smooth picture gives up pixels where fine detail keeps them, at the same quality") {
  const auto width_for = [](Pan pan, double quality) {
    const double bytes = bytes_at(pan, {.quality = quality});
    return Preview(pan, {1000, 40}).shape_for(bytes).width;
  };
  CHECK(width_for({160, 64, 10, 0.05}, 30) < 120);
  CHECK(width_for({160, 64, 10, 2.5}, 30) == 160);
}

TEST_CASE("a shape is chosen again only if a pass is far from what was foreseen") {
  Pan pan{160, 64, 10, 0.08};
  const double bytes = bytes_at(pan, {.quality = 40});
  Preview preview(pan, {1000, 40});
  ShapeSearch search(preview.first_pass, preview.range(), preview.plan,
                     {preview.pool, preview.progress});
  const ShapeChoice first = search.choose(bytes);
  CHECK(!search.reconsider(first, first.guess.quality, bytes));
  const ShapeChoice second =
      search.reconsider(first, first.guess.quality - 40, bytes).value_or(first);
  CHECK(second.shape.width < first.shape.width);
}

}  // namespace gifwright::test
