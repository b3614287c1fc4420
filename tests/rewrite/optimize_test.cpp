#include <map>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

ByteVector optimized(const ByteVector& gif, const OptimizeOptions& options = {}) {
  ByteVector out;
  OptimizeReport report;
  REQUIRE(optimize(memory_source(gif), vector_sink(out), options, &report).ok());
  CHECK(report.output_bytes == out.size());
  CHECK(report.kept_input == (out == gif));
  return out;
}

ByteVector edited(const ByteVector& gif, const EditOptions& options) {
  ByteVector out;
  REQUIRE(edit(memory_source(gif), vector_sink(out), options).ok());
  return out;
}

template <class Kind>
std::vector<std::string> contents(const ByteVector& gif, Bytes Kind::*part) {
  std::vector<std::string> found;
  Reader reader;
  for (reader.open(gif); reader.next() == Step::ready;) {
    if (const auto* block = std::get_if<Kind>(&reader.block())) {
      found.emplace_back(to_text(block->*part));
    }
  }
  return found;
}

ByteVector wasteful_gif() {
  const Rect all{0, 0, 20, 20};
  return Gif(20, 20)
      .extension(0xFE, {"a", "b"})
      .control(0)
      .image(all, ByteVector(400, 1))
      .extension(0x42, {"?"})
      .control(30)
      .image(all, ByteVector(400, 1))
      .control(30)
      .image(all, ByteVector(400, 2))
      .extension(0xFF, {"ICCRGBG1012", "x"})
      .end();
}

}  // namespace

TEST_CASE(
    "optimizing changes no shown pixel or time, never grows, and writes to the specification") {
  unsigned smaller = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const ByteVector gif = RandomAnimation(seed).gif;
    const ByteVector out =
        optimized(gif, {{.effort = seed % 10 == 0 ? Effort::max : static_cast<Effort>(seed % 2)}});
    CHECK(out.size() <= gif.size());
    CHECK(show(out, {.strict = out != gif}).looks_like(show(gif)));
    smaller += out.size() < gif.size() ? 1 : 0;
  }
  CHECK(smaller > 250);
}

TEST_CASE("a frame that the input stores better than any parse of ours is copied") {
  // Noise that repeats pays for a dictionary that is never cleared, which our parses may not keep.
  const Rect all{0, 0, 1000, 600};
  const ByteVector period = Random(1).symbols(700, 4);
  std::map<std::pair<lzw::Code, std::uint8_t>, lzw::Code> entries;
  lzw::Codes codes{4, period[0]};
  for (std::size_t i = 1; i < all.area(); ++i) {
    const std::pair longer(codes.back(), period[i % period.size()]);
    if (const auto found = entries.find(longer); found != entries.end()) {
      codes.back() = found->second;
      continue;
    }
    if (entries.size() + 6 < lzw::kDictionarySize) entries.emplace(longer, entries.size() + 6);
    codes.push_back(longer.second);
  }
  codes.push_back(5);
  const ByteVector gif =
      Gif(1000, 600).codes(all, codes).image({0, 0, 99, 99}, ByteVector(9801, 1)).end();
  const ByteVector out = optimized(gif);
  CHECK(out.size() < gif.size());
  CHECK(contents(out, &Image::data)[0] == contents(gif, &Image::data)[0]);
  CHECK(show(out, {.strict = true}).looks_like(show(gif)));
}

TEST_CASE("specks that move over a plain ground cost no more than drawing them all anew") {
  const Rect all{0, 0, 200, 200};
  Random random(1);
  Gif both(200, 200);
  std::size_t alone = 0;
  for (int frame = 0; frame < 2; ++frame) {
    ByteVector indices(all.area(), 0);
    for (int speck = 0; speck < 100; ++speck) indices[random.below(all.area())] = 1;
    for (std::size_t x = 0; x < 1000; ++x) indices[20000 + x] = x * x / 7 % 3 == 0 ? 2 : 0;
    both.image(all, indices);
    alone = contents(optimized(Gif(200, 200).image(all, indices).end()), &Image::data)[0].size();
  }
  CHECK(contents(optimized(both.end()), &Image::data)[1].size() < alone);
}

TEST_CASE("optimizing can be canceled before it has written anything") {
  ByteVector out;
  std::uint64_t total = 1;
  OptimizeOptions options;
  options.encoder.progress = [&](std::uint64_t, std::uint64_t of) { return total = of, false; };
  CHECK(optimize(memory_source(wasteful_gif()), vector_sink(out), options).code() ==
        ErrorCode::canceled);
  CHECK(total == 0);  // The frames had not even been counted.
}

TEST_CASE("the widest search is exact over several full tables, and beats the default") {
  const Rect all{0, 0, 200, 150};
  Random random(1);
  ByteVector first(all.area());
  for (std::uint8_t& index : first) index = static_cast<std::uint8_t>(random.below(4));
  const ByteVector gif =
      Gif(200, 150).image(all, first).image(all, random.symbols(all.area(), 4)).end();
  const ByteVector out = optimized(gif, {{.effort = Effort::max}});
  CHECK(show(out, {.strict = true}).looks_like(show(gif)));
  CHECK(out.size() < optimized(gif).size());
}

TEST_CASE("extensions are kept byte for byte unless stripped") {
  const ByteVector gif = wasteful_gif();
  const ByteVector out = optimized(gif);
  CHECK(out.size() < gif.size() / 3);
  CHECK(contents(out, &Extension::sub_blocks) == contents(gif, &Extension::sub_blocks));
  CHECK(contents(optimized(gif, {.strip = true}), &Extension::sub_blocks).empty());
}

TEST_CASE("a file with nothing to gain is kept as it is") {
  const ByteVector once = optimized(wasteful_gif());
  CHECK(optimized(once) == once);
}

TEST_CASE("a quality or a size re-encodes, and keeps the timing") {
  const ByteVector gif = ball_clip(80, 4).encoded({.quality = 100, .plays = 3});
  const ByteVector lossy = optimized(gif, {{.quality = 40}});
  CHECK(lossy.size() < gif.size() / 2);
  CHECK(std::pair(show(lossy).info.plays, show(lossy).info.duration_ms) ==
        std::pair(3U, std::uint64_t{400}));
  CHECK(optimized(gif, {{.max_bytes = gif.size() / 2}}).size() <= gif.size() / 2);
  CHECK(show(optimized(gif, {{.width = 20}})).info.height == 20);
}

TEST_CASE("the user-input flag and the aspect ratio survive") {
  const Rect all{0, 0, 20, 20};
  const ByteVector waits{0x21, 0xF9, 4, 2, 0, 0, 0, 0};
  ByteVector gif = Gif(20, 20)
                       .control(30)
                       .image(all, ByteVector(400, 1))
                       .raw(waits)
                       .image(all, ByteVector(400, 1))
                       .control(30)
                       .image(all, ByteVector(400, 2))
                       .end();
  constexpr std::size_t kAspectRatio = 12;
  gif[kAspectRatio] = 113;

  const ByteVector out = optimized(gif);
  REQUIRE(out != gif);
  std::vector<bool> flags;
  Reader reader;
  for (reader.open(out); reader.next() == Step::ready;) {
    if (const auto* image = std::get_if<Image>(&reader.block())) {
      flags.push_back(image->control.value_or(Control{}).user_input);
    }
  }
  CHECK(flags == std::vector{false, true, false});
  CHECK(out[kAspectRatio] == 113);
  CHECK(optimized(gif, {{.width = 10}})[kAspectRatio] == 113);
}

TEST_CASE("bytes after the end are reported as dropped, unless they are padding") {
  const auto dropped = [](ByteVector gif, const ByteVector& tail) {
    gif.insert(gif.end(), tail.begin(), tail.end());
    ByteVector out;
    OptimizeReport optimizing;
    EditReport editing;
    REQUIRE(optimize(memory_source(gif), vector_sink(out), {}, &optimizing).ok());
    REQUIRE(edit(memory_source(gif), vector_sink(out), {}, &editing).ok());
    CHECK(optimizing.dropped_bytes == editing.dropped_bytes);
    return optimizing.dropped_bytes;
  };
  ByteVector gif = wasteful_gif();
  CHECK(dropped(gif, {}) == 0);
  CHECK(dropped(gif, {0, 0, ';', '\r', '\n'}) == 0);
  CHECK(dropped(gif, {'P', 'K', 3, 4}) == 4);
  ByteVector far(200'000);
  far.back() = 1;
  CHECK(dropped(gif, far) == far.size());
  gif.pop_back();
  CHECK(dropped(gif, {0, ';'}) == 0);
  CHECK(dropped(gif, {0, '!', 0xFE, 1, 'x', 0, ';'}) == 6);
  CHECK(dropped(gif, {',', 0, 0}) == 0);  // Cut short, which is damage instead.
}

TEST_CASE("editing changes timing and comments, and copies image data") {
  const ByteVector gif = wasteful_gif();
  const std::array<std::string_view, 1> comments{"new"};
  const ByteVector out =
      edited(gif, {.plays = 1, .speed = 0.5, .strip = true, .comments = comments});
  CHECK(contents(out, &Image::data) == contents(gif, &Image::data));
  CHECK(contents(out, &Extension::payload) == std::vector<std::string>{"new"});
  CHECK(show(out).info.duration_ms == 320);
  CHECK(show(edited(gif, {.plays = 7})).info.plays == 7);
}

TEST_CASE("edited delays carry their rounding over, and none is too short to play") {
  const auto duration = [](double delay_ms) {
    return show(edited(wasteful_gif(), {.delays_ms = {&delay_ms, 1}})).info.duration_ms;
  };
  CHECK(duration(33.3) == 100);
  CHECK(duration(5) == 60);
}

}  // namespace gifwright::test
