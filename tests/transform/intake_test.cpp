#include <cmath>
#include <utility>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

Shown taken_in(const Pixels& picture, std::uint32_t width, const EncoderOptions& options) {
  return show(Clip{width, {picture}}.encoded(options));
}

std::size_t count_opaque(const Pixels& picture) {
  return picture.size() - static_cast<std::size_t>(std::ranges::count(picture, kTransparent));
}

/// The pixels of a square whose distance from its center lies between two radii.
Pixels ring(std::uint32_t side, double inner, double outer) {
  Pixels pixels;
  for (std::uint32_t y = 0; y < side; ++y) {
    for (std::uint32_t x = 0; x < side; ++x) {
      const double distance = std::hypot(x + 0.5 - side / 2.0, y + 0.5 - side / 2.0);
      pixels.push_back(distance >= inner && distance < outer ? kRed : kTransparent);
    }
  }
  return pixels;
}

/// Whether transparent pixels lead from the corner of a square to its center.
bool leaks(Pixels picture, std::uint32_t side) {
  for (std::vector<std::size_t> open{0}; !open.empty();) {
    const std::size_t at = open.back();
    open.pop_back();
    if (at >= picture.size() || std::exchange(picture[at], kGreen) != kTransparent) continue;
    open.insert(open.end(), {at - 1, at + 1, at - side, at + side});
  }
  return picture[side / 2 * side + side / 2] == kGreen;
}

}  // namespace

TEST_CASE("a picture is cropped, then turned clockwise, then flipped") {
  const Pixel r = kRed, g = kGreen, b = kBlue, w = kWhite, k = kOpaqueBlack, t = kTransparent;
  const Pixels picture{k, r, g, b, k, w, k, t};
  const auto turned = [&](Rotation rotation, Flip flip) {
    return taken_in(picture, 4, {.crop = Rect{1, 0, 3, 2}, .rotation = rotation, .flip = flip})
        .pictures.at(0);
  };
  CHECK(turned(Rotation::by_90, Flip::none) == Pixels{w, r, k, g, t, b});
  CHECK(turned(Rotation::by_180, Flip::none) == Pixels{t, k, w, b, g, r});
  CHECK(turned(Rotation::by_270, Flip::none) == Pixels{b, t, g, k, r, w});
  CHECK(turned(Rotation::none, Flip::horizontal) == Pixels{b, g, r, t, k, w});
  CHECK(turned(Rotation::none, Flip::vertical) == Pixels{w, k, t, r, g, b});
  CHECK(turned(Rotation::by_90, Flip::horizontal) == Pixels{r, w, g, k, b, t});
}

TEST_CASE("each fit meets a box in its own way") {
  Pixels wide(32, kRed);
  for (const std::size_t row : {0U, 1U, 2U, 3U}) wide[8 * row] = kBlue;
  const auto fitted = [&](Fit fit, std::optional<Color> background = {}) {
    return taken_in(wide, 8, {.width = 4, .height = 4, .background = background, .fit = fit});
  };
  CHECK(fitted(Fit::contain).info.height == 2);
  CHECK(count_opaque(fitted(Fit::stretch).pictures[0]) == 16);
  CHECK(fitted(Fit::cover).pictures[0] == Pixels(16, kRed));
  const Pixels padded = fitted(Fit::pad).pictures[0];
  CHECK(count_opaque(padded) == 8);
  CHECK(padded[3] == kTransparent);
  CHECK(padded[7] == kRed);
  CHECK(fitted(Fit::pad, Color{0, 255, 0}).pictures[0][3] == kGreen);
}

TEST_CASE("pictures may differ in size only with a fit") {
  for (const bool has_fit : {false, true}) {
    ByteVector gif;
    Encoder encoder(vector_sink(gif), {.fit = has_fit ? std::optional(Fit::pad) : std::nullopt});
    REQUIRE(encoder.add_frame(view_of(Pixels(6, kRed), 3), 100).ok());
    const Status second = encoder.add_frame(view_of(Pixels(2, kBlue), 1), 100);
    REQUIRE(second.ok() == has_fit);
    if (!has_fit) continue;
    REQUIRE(encoder.finish().ok());
    CHECK(show(gif).pictures.at(1) == Pixels{0, kBlue, 0, 0, kBlue, 0});
  }
}

TEST_CASE("pixel art that is enlarged by a whole factor stays crisp, and a photo does not") {
  const Pixels art{kRed, kBlue};
  CHECK(taken_in(art, 2, {.width = 4}).pictures[0] ==
        Pixels{kRed, kRed, kBlue, kBlue, kRed, kRed, kBlue, kBlue});
  CHECK(count_colors(taken_in(art, 2, {.width = 5}).pictures) > 2);
  CHECK(count_colors(taken_in(art, 2, {.width = 4, .filter = Filter::smooth}).pictures) > 2);
  CHECK(count_colors(taken_in(art, 2, {.width = 5, .filter = Filter::nearest}).pictures) == 2);
  const Clip photo = ball_clip(32, 1);
  CHECK(photo.encoded({.width = 64}) == photo.encoded({.width = 64, .filter = Filter::smooth}));
}

TEST_CASE("shrinking keeps a thin line joined and thin, and a solid shape at its size") {
  for (const std::uint32_t side : {20U, 32U, 57U, 100U}) {
    const double scale = side / 256.0;
    const Pixels line = taken_in(ring(256, 99, 100.5), 256, {.width = side}).pictures[0];
    CHECK(!leaks(line, side));
    CHECK(count_opaque(line) < 1.5 * 628 * scale);
    const Pixels disc = taken_in(ring(256, 0, 100), 256, {.width = side}).pictures[0];
    CHECK(count_opaque(disc) == doctest::Approx(31416 * scale * scale).epsilon(0.05));
  }
}

TEST_CASE("a soft shadow that shrinks to a thin one stays transparent") {
  Pixels shadow = ring(256, 90, 100);
  std::ranges::replace(shadow, kRed, 0x60000000);
  CHECK(count_opaque(taken_in(shadow, 256, {.width = 32}).pictures[0]) == 0);
}

TEST_CASE("saying what changed makes no difference to a picture that is turned and shrunk") {
  Clip clip{64, {ring(64, 20, 21)}};
  clip.frames.push_back(clip.frames[0]);
  std::fill_n(&clip.frames[1][30 * 64 + 20], 12, kBlue);
  const EncoderOptions options{.width = 25, .rotation = Rotation::by_270};
  ByteVector gif;
  Encoder encoder(vector_sink(gif), options);
  REQUIRE(encoder.add_frame(view_of(clip.frames[0], 64), 100).ok());
  REQUIRE(encoder.add_frame(view_of(clip.frames[1], 64), 100, Rect{20, 30, 12, 1}).ok());
  REQUIRE(encoder.finish().ok());
  CHECK(show(gif).pictures.size() == 2);
  CHECK(gif == clip.encoded(options));
}

TEST_CASE("all that resizing reads counts against the limit, however little has changed") {
  const Pixels picture(std::size_t{100} * 100, kRed);
  const auto frames_taken = [&](Filter filter) {
    ByteVector gif;
    Encoder encoder(vector_sink(gif),
                    {.width = 2, .limits = {.max_total_pixels = 50'000}, .filter = filter});
    unsigned count = 0;
    while (count < 20 && encoder.add_frame(view_of(picture, 100), 50, Rect{50, 50, 1, 1}).ok()) {
      ++count;
    }
    return count;
  };
  CHECK(frames_taken(Filter::smooth) == 5);
  CHECK(frames_taken(Filter::nearest) == 20);
}

TEST_CASE("a background leaves nothing transparent, and a pause lengthens only the last frame") {
  const Clip clip{2, {{kTransparent, 0x800000FF}, {kRed, kRed}}};
  const Shown shown = show(clip.encoded({.end_pause_ms = 996, .background = Color{255, 255, 255}}));
  CHECK(shown.pictures[0] == Pixels{kWhite, 0xFF7F7FFF});
  CHECK(shown.frames[0].delay_ms == 100);
  CHECK(shown.frames[1].delay_ms == 1100);
}

TEST_CASE("BGRA pictures give the same GIF as RGBA ones, also among them") {
  Clip clip = ball_clip(40, 4, false);
  for (Pixels& frame : clip.frames) frame[5] = 0x9020A0F0;
  const auto encoded = [&](const EncoderOptions& options, unsigned bgra_frames) {
    ByteVector gif;
    Encoder encoder(vector_sink(gif), options);
    for (std::size_t n = 0; n < clip.frames.size(); ++n) {
      Pixels frame = clip.frames[n];
      const bool bgra = (bgra_frames >> n & 1) != 0;
      for (Pixel& pixel : bgra ? std::span(frame) : std::span<Pixel>()) {
        pixel = (pixel & 0xFF00FF00) | (pixel & 0xFF) << 16 | (pixel >> 16 & 0xFF);
      }
      const ImageView view = view_of(frame, 40);
      REQUIRE((bgra ? encoder.add_bgra_frame(view, 50) : encoder.add_frame(view, 50)).ok());
    }
    REQUIRE(encoder.finish().ok());
    return gif;
  };
  constexpr Color kOrange{250, 120, 10};
  for (const EncoderOptions& options :
       {EncoderOptions{}, EncoderOptions{.width = 17, .matte = kOrange},
        EncoderOptions{.width = 60,
        .height = 30,
        .background = kOrange,
        .fit = Fit::pad,
        .rotation = Rotation::by_90}}) {
    CHECK(encoded(options, 0b1111) == encoded(options, 0));
    CHECK(encoded(options, 0b0110) == encoded(options, 0));
  }
}

}  // namespace gifwright::test
