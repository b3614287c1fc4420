#include "support/test.hpp"

namespace gifwright::test {
namespace {

ByteVector with_edits(const ByteVector& gif, const PictureEdits& pictures, EditOptions options = {},
                      EditReport* report = nullptr) {
  ByteVector out;
  options.pictures = &pictures;
  const Status status = edit(memory_source(gif), vector_sink(out), options, report);
  if (!status.ok()) throw std::runtime_error(status.message());
  return out;
}

/// What is shown by those frames of a file, in that order.
Shown picked(const Shown& all, const std::vector<std::size_t>& order) {
  Shown part;
  for (const std::size_t frame : order) {
    part.pictures.push_back(all.pictures[frame]);
    part.frames.push_back(all.frames[frame]);
  }
  return part;
}

/// Red, green, blue and white, for 100, 200, 300 and 400 ms.
ByteVector four_colors(unsigned loop_count = 0) {
  Gif gif(1, 1);
  gif.loop(loop_count).extension(0xFE, {"first"});
  for (std::uint8_t i = 0; i < 4; ++i) gif.control(100 * (i + 1U)).image({0, 0, 1, 1}, {i});
  return gif.extension(0x42, {"last"}).end();
}

/// Such as "R100 G200 ".
std::string story(const ByteVector& gif) {
  std::string told;
  for (const auto& [picture, time_ms] : show(gif).timeline()) {
    const Pixel color = picture[0];
    told += color == kRed ? 'R' : color == kGreen ? 'G' : color == kBlue ? 'B' : 'W';
    told += std::to_string(time_ms) + ' ';
  }
  return told;
}

}  // namespace

TEST_CASE("reversing, picking and cropping are exact, whatever the disposals and tables") {
  unsigned exact = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    INFO("seed ", seed);
    const RandomAnimation animation(seed, 16, 12);
    const Shown all = show(animation.gif);
    Random random(seed);
    std::vector<FrameSpan> spans;
    std::vector<std::size_t> order;
    for (int i = 0; i < 3; ++i) {
      const auto [first, last] = spans.emplace_back(
          FrameSpan{random.below(all.frames.size()), random.below(all.frames.size())});
      for (std::uint32_t at = first; at != last; at = at < last ? at + 1 : at - 1)
        order.push_back(at);
      order.push_back(last);
    }
    const bool reverse = random.one_in(2);
    if (reverse) std::ranges::reverse(order);
    const std::uint32_t top = random.below(all.info.height);
    Shown wanted = picked(all, order);
    for (Pixels& picture : wanted.pictures) {
      picture.erase(picture.begin(), picture.begin() + std::ptrdiff_t{top} * all.info.width);
    }

    EditReport report;
    const Shown got = show(with_edits(animation.gif,
                                      {.selection = {.frames = spans, .reverse = reverse},
                                       .crop = Rect{0, top, all.info.width, all.info.height - top}},
                                      {}, &report),
                           {.strict = true});
    CHECK(got.status.ok());
    CHECK(got.info.plays == all.info.plays);
    if (report.inexact_frames > 0) continue;
    CHECK(got.timeline() == wanted.timeline());
    ++exact;
  }
  CHECK(exact > 110);
}

TEST_CASE("a frame that is on show at the start or the end keeps its share") {
  const auto cut = [](double start_ms, double end_ms) {
    return story(with_edits(four_colors(), {{.start_ms = start_ms, .end_ms = end_ms}}));
  };
  CHECK(cut(100, 600) == "G200 B300 ");
  CHECK(cut(250, 0) == "G50 B300 W400 ");
  CHECK(cut(0, 130) == "R100 G30 ");
  CHECK(cut(350, 351) == "B20 ");
  CHECK(cut(98, 5000) == "G200 B300 W400 ");
}

TEST_CASE("a bounce shows neither end twice in a row, and a single play ends where it began") {
  const PictureEdits bounce{{.bounce = true}};
  CHECK(story(with_edits(four_colors(), bounce)) == "R100 G200 B300 W400 B300 G200 ");
  CHECK(story(with_edits(four_colors(), bounce, {.plays = 1})) ==
        "R100 G200 B300 W400 B300 G200 R100 ");
  CHECK(story(with_edits(four_colors(), {{.end_ms = 100, .bounce = true}})) == "R100 ");
}

TEST_CASE("timing, comments and extensions go along with an edit of the pictures") {
  const std::vector<std::string_view> comments{"new"};
  const ByteVector gif = with_edits(four_colors(4), {{.reverse = true}},
                                    {.speed = 2, .comments = comments, .end_pause_ms = 1000});
  CHECK(story(gif) == "W200 B150 G100 R1050 ");
  CHECK(show(gif).info.plays == 5);
  const std::string_view text = to_text(gif);
  CHECK(text.find("new") < text.find("first"));
  CHECK(text.find("first") < text.find('\x2C'));
  CHECK(text.ends_with(std::string_view("last\0;", 6)));
}

TEST_CASE("a pause alone copies the image data") {
  ByteVector wanted = four_colors();
  const ByteVector got = with_edits(wanted, {}, {.end_pause_ms = 200});
  *std::ranges::find(wanted, 40) = 60;
  CHECK(got == wanted);
}

TEST_CASE("what does not exist is refused with what does, before anything is written") {
  const ByteVector gif = four_colors();
  const auto refusal = [&](const PictureEdits& pictures) {
    ByteVector out;
    const Status status = edit(memory_source(gif), vector_sink(out), {.pictures = &pictures});
    CHECK(status.code() == ErrorCode::invalid_argument);
    CHECK(out.empty());
    return std::string(status.message());
  };
  const std::array past{FrameSpan{2, 4}};
  const std::array early{FrameSpan{0, 1}};
  CHECK(contains(refusal({{.frames = past}}), "no frame 4: the input has frames 0 to 3"));
  CHECK(contains(refusal({{.start_ms = 1000}}), "past the end, which is at 1.00 s"));
  CHECK(
      contains(refusal({{.frames = early, .start_ms = 300}}), "at 0.00 s to 0.30 s, lie outside"));
  CHECK(contains(refusal({{.start_ms = -1}}), "0 or more"));
  CHECK(contains(refusal({.crop = Rect{1, 0, 1, 1}}), "1x1"));
}

TEST_CASE("a step backwards counts as the whole canvas against the limit") {
  Gif dots(100, 100);
  for (std::uint32_t x = 0; x < 20; ++x) dots.image({x, 0, 1, 1}, {0});
  const ByteVector gif = dots.end();
  const auto code = [&](const Selection& selection, std::uint64_t max_total_pixels) {
    const PictureEdits pictures{selection};
    ByteVector out;
    return edit(memory_source(gif), vector_sink(out),
                {.limits = {.max_total_pixels = max_total_pixels}, .pictures = &pictures})
        .code();
  };
  CHECK(code({.start_ms = 100}, 11'000) == ErrorCode::ok);
  CHECK(code({.reverse = true}, 199'999) == ErrorCode::too_many_total_pixels);
  CHECK(code({.reverse = true}, 200'000) == ErrorCode::ok);
}

TEST_CASE("a frame with more colors than a table holds is close, counted, and soon mended") {
  Clip clip{20, {Pixels(400, kRed)}};
  for (unsigned frame = 1; frame < 6; ++frame) {
    Pixels picture = clip.frames.back();
    if (frame >= 4) {
      for (Pixel i = 0; i < 200; ++i)
        picture[200 * (frame - 4) + i] = kOpaqueBlack | i | frame << 13;
    }
    clip.frames.push_back(picture);
    clip.frames.back()[399] = kOpaqueBlack | frame;
  }
  EditReport report;
  const Shown got = show(with_edits(clip.encoded(), {{.reverse = true}}, {}, &report));
  REQUIRE(got.pictures.size() == 6);
  CHECK(report.inexact_frames == 1);
  CHECK(rms_error(got.pictures[0], clip.frames[5]) < 2);
  for (std::size_t i = 1; i < 6; ++i) CHECK(got.pictures[i] == clip.frames[5 - i]);
}

TEST_CASE("a quarter turn inverts the shape of the pixels") {
  ByteVector gif = four_colors();
  gif[12] = 113;  // Twice as wide as high.
  CHECK(with_edits(gif, {.rotation = Rotation::by_90})[12] == 17);
  CHECK(with_edits(gif, {.rotation = Rotation::by_180})[12] == 113);
}

TEST_CASE("joined GIFs play as often as the first, and need a fit if their sizes differ") {
  const ByteVector first = four_colors(2);
  const ByteVector clear = Gif(1, 1).control(50, 0, 0).image({0, 0, 1, 1}, {0}).end();
  const ByteVector large = Gif(2, 2).control(70).image({0, 0, 2, 2}, {2, 2, 2, 2}).end();
  const std::array gifs{memory_source(first), memory_source(clear), memory_source(large)};
  ByteVector out;
  CHECK(contains(join(gifs, vector_sink(out)).message(), "2x2"));
  CHECK(out.empty());
  CHECK(join({}, vector_sink(out)).code() == ErrorCode::invalid_argument);

  const PictureEdits fitted{.fit = Fit::pad};
  REQUIRE(join(gifs, vector_sink(out), {.pictures = &fitted}).ok());
  const Shown shown = show(out);
  CHECK(shown.info.plays == 3);
  CHECK(shown.info.duration_ms == 1120);
  CHECK(shown.pictures.at(4) == Pixels{kTransparent});
  CHECK(shown.pictures.at(5) == Pixels{kBlue});
}

TEST_CASE("joining says which GIF it refuses, and blames none for the sink") {
  const ByteVector four = four_colors();
  const ByteVector still = Gif(1, 1).image({0, 0, 1, 1}, {0}).end();
  const auto refusal = [&](Bytes second, const PictureEdits& pictures) {
    const std::array gifs{memory_source(four), memory_source(second)};
    const Sink full{[](Bytes) { return false; }};
    return std::string(join(gifs, full, {.pictures = &pictures}).message());
  };
  const std::array third{FrameSpan{2, 2}};
  CHECK(refusal(to_bytes("text"), {}).starts_with("GIF 2: not a GIF"));
  CHECK(refusal(still, {{.frames = third}}).starts_with("GIF 2: there is no frame 2"));
  CHECK(refusal(still, {}) == "the output could not be written");
}

TEST_CASE("optimizing selects, crops and turns as editing does") {
  const ByteVector gif = ball_clip(40, 5).encoded({.max_colors = 200});
  const Selection selection{.start_ms = 150, .reverse = true};
  const Rect crop{3, 4, 30, 20};
  ByteVector out;
  OptimizeReport report;
  REQUIRE(optimize(memory_source(gif), vector_sink(out),
                   {{.crop = crop, .rotation = Rotation::by_90}, false, selection}, &report)
              .ok());
  CHECK(out == with_edits(gif, {selection, crop, Rotation::by_90}));
  CHECK(report.width == 20);
  CHECK(report.frames == 4);
  CHECK(report.duration_ms == 350);
}

TEST_CASE("a GIF that is made smaller does not grow, unless a quality says so") {
  Random random(3);
  Clip stripes{120, {}};
  for (int frame = 0; frame < 3; ++frame) {
    Pixels& picture = stripes.frames.emplace_back();
    for (const Pixel symbol : random.symbols(std::size_t{120} * 60, 2)) {
      picture.push_back(symbol == 0 ? kWhite : kOpaqueBlack);
    }
  }
  const ByteVector gif = stripes.encoded();
  ByteVector out;
  for (const std::uint32_t width : {119U, 100U, 70U}) {
    REQUIRE(optimize(memory_source(gif), vector_sink(out), {{.width = width}}).ok());
    CHECK(out.size() <= gif.size());
    CHECK(show(out).info.width == width);
  }
  REQUIRE(optimize(memory_source(gif), vector_sink(out), {{.quality = 100, .width = 100}}).ok());
  CHECK(out.size() > gif.size());
}

TEST_CASE("enlarged pixel art that is shrunk by the nearest filter is exact again") {
  Random random(5);
  Clip art{32, {{}}};
  for (int i = 0; i < 32 * 32; ++i) art.frames[0].push_back(0xFF808080 + random.below(8));
  const ByteVector large = art.encoded({.width = 96});
  ByteVector out;
  const EncoderOptions back{.width = 32, .filter = Filter::nearest};
  REQUIRE(optimize(memory_source(large), vector_sink(out), {back}).ok());
  CHECK(show(out).pictures == art.frames);
}

}  // namespace gifwright::test
