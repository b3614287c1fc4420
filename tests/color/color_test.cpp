#include "color/quantize.hpp"
#include "lossy/demand.hpp"
#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("a color survives the way to a tone and back") {
  for (Pixel color = 0; color < 1 << 24; color += 4099) {
    CHECK(to_color(to_tone(color)) == to_color(color));
  }
}

TEST_CASE("a palette finds the nearest color, as a full search does") {
  for (const std::size_t size : {1, 2, 31, 33, 65, 200, 256}) {
    Random random(1);
    std::vector<Color> colors(size);
    for (Color& color : colors) color = to_color(random.below(1 << 24));
    const Palette palette(colors);
    for (int turn = 0; turn < 500; ++turn) {
      const Tone tone = to_tone(random.below(1 << 24));
      float least = 1e9F;
      for (const Color color : colors) {
        least = std::min(least, squared(to_tone(to_pixel(color)) - tone));
      }
      CHECK(squared(palette.tone(palette.nearest(tone).nearest) - tone) ==
            doctest::Approx(least).epsilon(1e-4));
      CHECK(palette.search_all(tone, 1).distance == doctest::Approx(least).epsilon(1e-4));
    }
  }
}

TEST_CASE("quantizing finds the clusters, and keeps pinned colors first") {
  Histogram histogram(64);
  Random random(1);
  for (int i = 0; i < 3000; ++i) {
    const Pixel pixel =
        kOpaqueBlack | (i % 2 == 0 ? 0xC01010 : 0x1010C0) | (random.below(1 << 24) & 0x070707);
    histogram.add(pixel, to_tone(pixel), 1);
  }
  ThreadPool pool(1);
  const std::array pinned{Color{0, 255, 0}};
  const std::vector<Color> colors =
      quantize(histogram.samples(), {.max_colors = 3, .pinned = pinned}, pool).colors;
  REQUIRE(colors.size() == 3);
  CHECK(colors[0] == pinned[0]);
  CHECK(measure_fit(histogram.samples(), colors, 1, pool).error / 3000 < 8);
}

TEST_CASE(
    "quantizing tells whether the table had room, and a larger scale of hue puts hues first") {
  // Two shades that are 12 levels apart, each with 24 levels more and less of blue.
  std::vector<Sample> samples;
  for (const Color color :
       {Color{100, 100, 88}, Color{100, 100, 112}, Color{112, 112, 100}, Color{112, 112, 124}}) {
    samples.push_back({to_tone(to_pixel(color)), 100, 100});
  }
  ThreadPool pool(1);
  CHECK(quantize(samples, {.max_colors = 5}, pool).unmet_gain == 0);
  CHECK(quantize(samples, {.max_colors = 2, .price_per_color = 1e9F}, pool).unmet_gain == 0);
  CHECK(quantize(samples, {.max_colors = 2}, pool).unmet_gain > 0);
  const auto gap_in_green = [&](float hue_scale) {
    const Quantized two = quantize(samples, {.max_colors = 2, .hue_scale = hue_scale}, pool);
    return std::abs(two.colors.at(0).green - two.colors.at(1).green);
  };
  CHECK(gap_in_green(0.5F) == 12);
  CHECK(gap_in_green(3) == 0);
}

TEST_CASE("a table that gives one object a wrong hue fits worse than one with a faint cast") {
  const auto sample = [](Color color, float pixels) {
    return Sample{to_tone(to_pixel(color)), pixels, pixels};
  };
  const std::array samples{sample({200, 200, 200}, 10000), sample({60, 60, 90}, 100)};
  ThreadPool pool(1);
  const PaletteFit gray_object =
      measure_fit(samples, std::array{Color{200, 200, 200}, Color{60, 60, 60}}, 1, pool);
  const PaletteFit cast =
      measure_fit(samples, std::array{Color{200, 200, 204}, Color{60, 60, 90}}, 1, pool);
  CHECK(gray_object.error < cast.error);
  CHECK(gray_object.loss() > cast.loss());
}

TEST_CASE("a frame of few colors keeps them apart after a frame of many") {
  const Tuning tuning({}, 90);
  Demand demand;
  for (std::uint32_t i = 0; i < 2 * tuning.histogram_cells; ++i) {
    const Pixel pixel = kOpaqueBlack | i % 4;
    demand.samples.push_back({{Goal::fixed(pixel).color, {1, 1, 0}}, pixel, 1});
  }
  unsigned dropped_bits = 9;
  CHECK(demand.colors(tuning, dropped_bits).size() == 4);
  CHECK(dropped_bits == 0);
}

TEST_CASE("the color kernels equal their plain twins") {
  compare_twins(color_kernels, [](const ColorKernels& plain, const ColorKernels& vector,
                                  Random& random, std::size_t count) {
    std::vector<float> planes(3 * kPlaneSize);
    for (float& value : planes) value = static_cast<float>(random.below(25500)) / 100;
    const Tone tone = to_tone(random.below(1 << 24));
    const auto results = [&](const ColorKernels& kernels) {
      const NearestColor match = kernels.nearest(&planes[count], tone, 0.6F);
      return std::tuple(match.distance, match.nearest);
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
