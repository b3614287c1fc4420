#include <thread>

#include "decode/kernels.hpp"
#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("random animations look as a naive compositor draws them, however the bytes are split") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const RandomAnimation animation(seed, 90);
    CHECK(show(animation.gif).pictures == animation.pictures);
    CHECK(show(animation.gif, {.seekable = seed % 2 == 0}, 1 + seed * seed % 300).pictures ==
          animation.pictures);
  }
}

TEST_CASE("threads: decoding ahead changes no picture, and decoders share nothing") {
  const RandomAnimation animation(3, 400, 12);
  std::vector<Pixels> beside;
  std::thread other([&] { beside = show(animation.gif, {.threads = 3}, 5000).pictures; });
  CHECK(show(animation.gif, {.threads = 4}).pictures == animation.pictures);
  other.join();
  CHECK(beside == animation.pictures);
}

TEST_CASE("every prefix of a file gives a prefix of its pixels, and a clear status") {
  for (unsigned seed = 0; seed < 8; ++seed) {
    const RandomAnimation animation(seed, 12, 3);
    for (std::size_t size = 0; size < animation.gif.size(); ++size) {
      const Shown shown = show(Bytes(animation.gif).first(size));
      if (shown.pictures.empty()) {
        CHECK(shown.status.code() == (size == 0 ? ErrorCode::not_gif : ErrorCode::no_image));
        continue;
      }
      CHECK(shown.has(Oddity::truncated_file) != shown.has(Oddity::no_trailer));
      const std::size_t whole = shown.pictures.size() - (shown.frames.back().damaged ? 1 : 0);
      CHECK(std::equal(shown.pictures.data(), shown.pictures.data() + whole,
                       animation.pictures.data()));
    }
  }
}

TEST_CASE("a half-arrived frame shows its rows so far, interlaced ones too") {
  for (const bool interlaced : {false, true}) {
    const ByteVector gif = Gif(32, 32).image({0, 0, 32, 32}, ByteVector(1024, 1), interlaced).end();
    Decoder decoder;
    decoder.feed(Bytes(gif).first(gif.size() / 2));
    REQUIRE(decoder.next() == Step::need_more);
    CHECK(!decoder.preview().empty());
    CHECK(decoder.preview().empty());
    const Pixels half = pixels_of(decoder.canvas());
    CHECK(half[32] == (interlaced ? kTransparent : kGreen));
    CHECK(half[768] == (interlaced ? kGreen : kTransparent));
    decoder.feed(Bytes(gif).subspan(gif.size() / 2));
    REQUIRE(decoder.next() == Step::ready);
    CHECK(pixels_of(decoder.canvas()) == Pixels(1024, kGreen));
  }
}

TEST_CASE("copying only what changed keeps a surface current, through previews and seeks") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    const RandomAnimation animation(seed, 20, 40);
    Random random(seed);
    Decoder decoder({.snapshot_budget_bytes = std::size_t{seed % 4} * 1000});
    decoder.open(animation.gif);
    const Info& info = decoder.info();
    Pixels copy(animation.pictures[0].size(), kWhite);
    const Surface surface{reinterpret_cast<std::uint8_t*>(copy.data()), info.width, info.height,
                          info.width * sizeof(Pixel)};
    for (std::uint32_t turn = 0, number = 0; turn < 60; ++turn) {
      number = (random.one_in(2) ? number + 1 : random.below(info.frame_count)) % info.frame_count;
      if (random.one_in(4)) REQUIRE(decoder.copy_to(surface, decoder.preview()).ok());
      REQUIRE(decoder.seek(number) == Step::ready);
      REQUIRE(decoder.copy_to(surface, decoder.frame().changed).ok());
      REQUIRE(copy == animation.pictures[number]);
    }
    CHECK(decoder.seek(info.frame_count) == Step::finished);
  }
}

TEST_CASE("a seek does not start from a full frame that is damaged") {
  const Rect two{0, 0, 2, 1};
  const ByteVector gif = Gif(2, 1).image(two, {0, 1}).codes(two, {4, 2, 5}).end();
  Decoder decoder;
  decoder.open(gif);
  REQUIRE(decoder.seek(1) == Step::ready);
  CHECK(pixels_of(decoder.canvas()) == Pixels{kBlue, kGreen});
  CHECK(decoder.frame().damaged);
  CHECK(decoder.indices()->missing == 1);
}

TEST_CASE("frames report both delays, and times map to frames over all plays") {
  const Rect one{0, 0, 1, 1};
  const ByteVector gif =
      Gif(1, 1).loop(1).control(10).image(one, {0}).control(20).image(one, {1}).end();
  Decoder decoder;
  decoder.open(gif);
  REQUIRE(decoder.next() == Step::ready);
  CHECK(std::pair(decoder.frame().stored_delay_ms, decoder.frame().delay_ms) ==
        std::pair(10U, 100U));
  for (const auto& [time, frame] :
       {std::pair(99U, 0U), {100, 1}, {120, 0}, {220, 1}, {240, 1}, {9000, 1}}) {
    CHECK(decoder.frame_at(time) == frame);
  }
}

TEST_CASE("a decoder that is not seekable refuses to go back") {
  const RandomAnimation animation(1);
  Decoder decoder({.seekable = false});
  decoder.open(animation.gif);
  REQUIRE(decoder.next() == Step::ready);
  decoder.rewind();
  CHECK(decoder.next() == Step::failed);
  CHECK(contains(decoder.status().message(), "seekable"));
}

TEST_CASE("each pixel format is written at the caller's stride, and a small surface is refused") {
  const ByteVector gif = Gif(1, 2).image({0, 0, 1, 2}, {0, 2}).end();
  Decoder decoder;
  decoder.open(gif);
  REQUIRE(decoder.next() == Step::ready);
  const auto drawn = [&](PixelFormat format, std::size_t stride) {
    ByteVector bytes(2 * stride, 7);
    return decoder.copy_to({bytes.data(), 1, 2, stride, format}).ok() ? bytes : ByteVector{};
  };
  CHECK(drawn(PixelFormat::bgra, 5) == ByteVector{0, 0, 255, 255, 7, 255, 0, 0, 255, 7});
  CHECK(drawn(PixelFormat::rgb565, 3) == ByteVector{0, 0xF8, 7, 0x1F, 0, 7});
  CHECK(drawn(PixelFormat::rgb24, 4) == ByteVector{255, 0, 0, 7, 0, 0, 255, 7});
  CHECK(drawn(PixelFormat::rgba, 3).empty());
  CHECK(drawn(PixelFormat{4}, 4).empty());
}

TEST_CASE("an exception in a callback becomes a status") {
  const ByteVector gif = Gif(1, 1).loop(0).image({0, 0, 1, 1}, {0}).end();
  const auto throws = [](const Extension&) { throw std::runtime_error("no"); };
  CHECK(show(gif, {.on_extension = throws}).status.code() == ErrorCode::callback_failed);
}

TEST_CASE("the decoder's vector kernels equal their plain twins") {
  compare_twins(decode_kernels, [](const DecodeKernels& plain, const DecodeKernels& vector,
                                   Random& random, std::size_t count) {
    Pixels palette(256);
    for (Pixel& color : palette) color = kOpaqueBlack | random.below(1 << 24);
    palette[3] = kTransparent;
    const ByteVector indices = random.symbols(count, count % 2 == 0 ? 256 : 5);
    const Pixels below = random_row(random, count);
    const auto results = [&](const DecodeKernels& kernels) {
      std::pair out{
          std::array{below, below},
          std::array{ByteVector(4 * count), ByteVector(2 * count), ByteVector(3 * count)}};
      // Every third count is drawn as two rows, with a pixel left out after each.
      const std::size_t height = count % 3 == 2 ? 2 : 1;
      const std::size_t stride = count / height;
      const auto rows_on = [&](Pixels& to) {
        return RowsToDraw{to.data(), stride, indices.data(), stride, stride + 1 - height, height};
      };
      kernels.draw_opaque(rows_on(out.first[0]), palette.data());
      kernels.draw_masked(rows_on(out.first[1]), palette.data(), 3);
      kernels.to_bgra(out.second[0].data(), out.first[0].data(), count);
      kernels.to_rgb565(out.second[1].data(), out.first[0].data(), count);
      kernels.to_rgb24(out.second[2].data(), out.first[0].data(), count);
      return out;
    };
    CHECK(results(plain) == results(vector));
  });
}

TEST_CASE("the frames before a limit can be kept, before or after a step has failed on it") {
  const Rect dot{0, 0, 1, 1};
  const ByteVector gif = Gif(1, 1).loop(0).image(dot, {0}).image(dot, {1}).image(dot, {2}).end();
  for (const Limits& limits : {Limits{.max_frames = 2}, Limits{.max_total_pixels = 2}}) {
    for (const bool fail_first : {false, true}) {
      Decoder decoder({.limits = limits});
      decoder.feed(gif);
      if (fail_first) CHECK(decoder.seek(2) == Step::failed);
      CHECK(decoder.keep_good_frames().frame() == 2);
      decoder.finish();
      CHECK(decoder.info().complete);
      CHECK(decoder.info().frame_count == 2);
      CHECK(decoder.frame_at(350) == 1);
      REQUIRE(decoder.seek(1) == Step::ready);
      CHECK(pixels_of(decoder.canvas()) == Pixels{kGreen});
      CHECK(decoder.next() == Step::finished);
    }
  }
  Decoder without_good_frames({.limits = {.max_frames = 0}});
  without_good_frames.open(gif);
  CHECK(without_good_frames.keep_good_frames().ok());
  CHECK(without_good_frames.next() == Step::failed);
}

TEST_CASE("a cleared rectangle shows nothing old through the next frame, whole or damaged") {
  const Rect two{0, 0, 2, 1};
  const auto second_of = [&](unsigned disposal, const lzw::Codes& codes) {
    Gif gif = Gif(2, 1).control(0, 2).image(two, {0, 0}).control(0, disposal, 3).codes(two, codes);
    const Shown shown = show(gif.control(0, 0, 3).image(two, {3, 3}).end());
    return std::vector(shown.pictures.begin() + 1, shown.pictures.end());
  };
  using Pictures = std::vector<Pixels>;
  CHECK(second_of(1, {4, 1, 3, 5}) == Pictures{{kGreen, 0}, {kGreen, 0}});
  CHECK(second_of(1, {4, 1, 5}) == Pictures{{kGreen, 0}, {kGreen, 0}});
  CHECK(second_of(3, {4, 1, 3, 5}) == Pictures{{kGreen, 0}, {0, 0}});
}

}  // namespace gifwright::test
