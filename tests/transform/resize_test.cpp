#include "transform/resize.hpp"

#include "base/pixels.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

Pixels resized(const Pixels& pixels, std::uint32_t width, const Rect& to, ResizeKernel kernel) {
  const ImageView view = view_of(pixels, width);
  ThreadPool pool(1);
  Resizer resizer(rect_of(view), to, kernel);
  resizer.update(view, rect_of(view), pool);
  return pixels_of(resizer.result().view());
}

constexpr std::array kSmoothKernels{ResizeKernel::area, ResizeKernel::hermite,
                                    ResizeKernel::catmull_rom};

}  // namespace

TEST_CASE("a resizer is right while it rests from comparing, and then finds small changes again") {
  const Rect from{0, 0, 96, 24};
  const Rect to{0, 0, 40, 10};
  ThreadPool pool(1);
  Random random(1);
  Resizer resizer(from, to, ResizeKernel::catmull_rom);
  Picture picture(from);
  Rect touched;
  for (unsigned frame = 0; frame < 80; ++frame) {
    for (Pixel& pixel : picture.pixels().first(frame < 8 ? from.area() : 1)) {
      pixel = kOpaqueBlack | random.below(1 << 24);
    }
    touched = resizer.update(picture.view(), from, pool);
    Resizer fresh(from, to, ResizeKernel::catmull_rom);
    fresh.update(picture.view(), from, pool);
    REQUIRE(std::ranges::equal(resizer.result().pixels(), fresh.result().pixels()));
  }
  CHECK(touched.area() < to.area() / 4);
}

TEST_CASE("thin strokes keep their ink when they shrink, dark or light") {
  for (const auto& [ink, paper] :
       {std::pair(kOpaqueBlack, kWhite), std::pair(kWhite, kOpaqueBlack)}) {
    Pixels row(300, paper);
    for (std::size_t x = 10; x < 290; x += 10) row[x] = row[x + 1] = ink;
    double sum = 0;
    for (const Pixel pixel : resized(row, 300, {0, 0, 100, 1}, ResizeKernel::catmull_rom))
      sum += difference(pixel, paper);
    CHECK(3 * sum / 255 == doctest::Approx(56).epsilon(0.12));
  }
}

TEST_CASE("no kernel rings beyond the colors of the source, or changes a flat one") {
  const Pixels edge{0xFF532B1D, 0xFF532B1D, 0xFF532B1D, 0xFFE8F1C8, 0xFFE8F1C8, 0xFFE8F1C8};
  for (const ResizeKernel kernel : kSmoothKernels) {
    for (const std::uint32_t width : {4U, 31U}) {
      for (const Pixel pixel : resized(edge, 6, {0, 0, width, 2}, kernel)) {
        for (unsigned i = 0; i < 4; ++i)
          CHECK((channel(pixel, i) >= channel(edge[0], i) &&
                 channel(pixel, i) <= channel(edge[5], i)));
      }
    }
    for (Pixel gray = kOpaqueBlack; gray >= kOpaqueBlack; gray += 0x010101) {
      CHECK(resized(Pixels(35, gray), 7, {0, 0, 3, 9}, kernel) == Pixels(27, gray));
    }
  }
}

TEST_CASE("resizing lets no color of a transparent pixel through") {
  CHECK(resized({kRed, 0x0000FF00}, 2, {0, 0, 1, 1}, ResizeKernel::hermite) == Pixels{0x800000FF});
}

TEST_CASE("resizing only what differs gives what resizing all does, and touches little") {
  Random random(2);
  Pixels pixels(std::size_t{300} * 90);
  for (Pixel& pixel : pixels) pixel = kOpaqueBlack | random.below(1 << 24);
  const Rect from{0, 0, 300, 90};
  const Rect to{0, 0, 110, 41};
  ThreadPool pool(2);
  Resizer resizer(from, to, ResizeKernel::catmull_rom);
  for (int turn = 0; turn < 12; ++turn) {
    pixels[random.below(pixels.size())] ^= 0x808080;
    const Rect touched = resizer.update(view_of(pixels, 300), from, pool);
    CHECK(pixels_of(resizer.result().view()) ==
          resized(pixels, 300, to, ResizeKernel::catmull_rom));
    if (turn >= 2) CHECK(touched.area() < to.area() / 20);
  }
}

TEST_CASE("pixel art keeps its colors at any large size, and comes back from it exactly") {
  Random random(5);
  Clip art{12, {{}}};
  for (int i = 0; i < 12 * 12; ++i)
    art.frames[0].push_back(std::array{kRed, kBlue, kTransparent}[random.below(3)]);
  for (const std::uint32_t width : {48U, 64U}) {
    const ByteVector large = art.encoded({.width = width});
    CHECK(count_colors(show(large).pictures) == count_colors(art.frames));
    ByteVector back;
    REQUIRE(optimize(memory_source(large), vector_sink(back), {{.width = 12}}).ok());
    CHECK(show(back).pictures == art.frames);
  }
}

TEST_CASE("a thin level line stays in one row where a slanted one meets it") {
  for (std::uint32_t row = 54; row < 66; ++row) {
    Clip drawing{300, {Pixels(std::size_t{300} * 120)}};
    for (std::uint32_t x = 0; x < 300; ++x) {
      for (const std::uint32_t y :
           {row, row + 1, row - std::min(row, x / 3), row + 1 - std::min(row, x / 3)}) {
        drawing.frames[0][y * 300 + x] = kRed;
      }
    }
    const Pixels shrunk = show(drawing.encoded({.width = 50})).pictures[0];
    unsigned whole_rows = 0;
    for (std::ptrdiff_t y = 1; y < 20; ++y)
      whole_rows += std::count(shrunk.begin() + y * 50, shrunk.begin() + y * 50 + 50, kRed) == 50;
    CHECK_MESSAGE(whole_rows == 1, "row ", row);
    for (std::size_t x = 4; x < 24; ++x) {  // The slanted line has no gap either.
      unsigned in_column = 0;
      for (std::size_t y = 0; y < 20; ++y) in_column += shrunk[y * 50 + x] == kRed;
      CHECK_MESSAGE(in_column >= 2, "row ", row, ", column ", x);
    }
  }
}

TEST_CASE("the transform kernels equal their plain twins") {
  compare_twins(transform_kernels, [](const TransformKernels& plain, const TransformKernels& vector,
                                      Random& random, std::size_t count) {
    const ByteVector bytes = random.symbols(4 * count + 1, 256);
    const std::array weights{-0.07F, 0.61F, 0.53F, -0.07F};
    const auto results = [&](const TransformKernels& kernels) {
      std::vector<float> mixed(count);
      kernels.mix_rows(mixed.data(), bytes.data(), count, {weights.data(), 0, 4, 1, 3}, count);
      Pixels flat(count);
      kernels.threshold_alpha(flat.data(), bytes.data(), 100, count);
      return std::pair(mixed, flat);
    };
    CHECK(results(plain) == results(vector));
  });
}

}  // namespace gifwright::test
