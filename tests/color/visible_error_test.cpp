#include "color/visible_error.hpp"

#include "support/test.hpp"

namespace gifwright::test {
namespace {

/// Stripes of two grays, with so much more luma and blue in each pixel.
Picture stripes(int contrast, auto more_luma, auto more_blue) {
  Picture picture({0, 0, 64, 64});
  for (std::uint32_t y = 0; y < 64; ++y) {
    for (std::uint32_t x = 0; x < 64; ++x) {
      const int gray = 128 + (x % 4 < 2 ? contrast : -contrast) + more_luma(x + y);
      const auto byte = [](int level) { return static_cast<std::uint8_t>(level); };
      *picture.at(x, y) = to_pixel({byte(gray), byte(gray), byte(gray + more_blue(x + y))});
    }
  }
  return picture;
}

int no_error(std::uint32_t /*diagonal*/) { return 0; }
int even_error(std::uint32_t /*diagonal*/) { return 8; }
int dithered_error(std::uint32_t diagonal) { return diagonal % 2 == 0 ? 8 : -8; }

}  // namespace

TEST_CASE("equal pictures have no visible error, and a blurred one has more than a grainy one") {
  const Picture sharp = stripes(40, no_error, no_error);
  CHECK(visible_error(sharp, sharp) == 0);
  CHECK(visible_error(sharp, stripes(10, no_error, no_error)) >
        visible_error(sharp, stripes(40, dithered_error, no_error)));
}

TEST_CASE("an error over an area is more visible than the same error as dither") {
  const Picture flat = stripes(0, no_error, no_error);
  CHECK(visible_error(flat, stripes(0, even_error, no_error)) >
        2 * visible_error(flat, stripes(0, dithered_error, no_error)));
  CHECK(visible_error(flat, stripes(0, no_error, even_error)) >
        4 * visible_error(flat, stripes(0, no_error, dithered_error)));
}

TEST_CASE("detail in luma hides grain, but not a wrong hue") {
  const auto share_seen_in_detail = [](auto more_luma, auto more_blue) {
    return visible_error(stripes(60, no_error, no_error), stripes(60, more_luma, more_blue)) /
           visible_error(stripes(0, no_error, no_error), stripes(0, more_luma, more_blue));
  };
  CHECK(share_seen_in_detail(dithered_error, no_error) < 0.2);
  CHECK(share_seen_in_detail(no_error, even_error) > 0.8);
}

}  // namespace gifwright::test
