#include <gifwright/gifwright.h>

#include "format/input.hpp"
#include "memory/heap.hpp"
#include "support/test.hpp"

namespace gifwright::test {
namespace {

/// Makes each of the allocations of `work` fail in turn.
void fail_each_allocation(const std::function<ErrorCode()>& work) {
  for (std::int64_t nth = 1;; ++nth) {
    const std::int64_t live = heap.live_bytes;
    heap.failing = heap.allocations + nth;
    const ErrorCode code = work();
    const bool reached = heap.failing.exchange(0) <= heap.allocations;
    const std::int64_t leaked = heap.live_bytes - live;
    CAPTURE(nth);
    REQUIRE(leaked == 0);
    REQUIRE(code == (reached ? ErrorCode::out_of_memory : ErrorCode::ok));
    if (reached) continue;
    CHECK(nth > 1);
    return;
  }
}

Sink discard() {
  return {[](Bytes) { return true; }, [] { return true; }};
}

gw_sink discard_in_c() {
  return {[](void*, const std::uint8_t*, std::size_t) { return true; }, [](void*) { return true; },
          nullptr};
}

std::int64_t peak_bytes_of(const std::function<Status()>& work) {
  const std::int64_t before = heap.peak_bytes = heap.live_bytes.load();
  REQUIRE(work().ok());
  return heap.peak_bytes - before;
}

}  // namespace

TEST_CASE("any allocation may fail while reading, decoding and seeking") {
  const ByteVector gif = RandomAnimation(4, 30, 12).gif;
  const Source source = memory_source(gif);
  fail_each_allocation([&] {
    Info info;
    return probe(source, info).code();
  });
  fail_each_allocation([&] {
    Reader reader;
    Writer writer(discard());
    reader.feed(gif);
    while (reader.next() == Step::ready) {
      const auto* image = std::get_if<Image>(&reader.block());
      const Indices* indices = image ? reader.decode() : nullptr;
      static_cast<void>(indices ? writer.write(*image, indices->pixels)
                                : writer.write(reader.block()));
    }
    return (reader.status().ok() ? writer.finish() : reader.status()).code();
  });
  fail_each_allocation([&] {
    gw_decoder* decoder = gw_decoder_create(nullptr);
    gw_decoder_feed(decoder, gif.data(), gif.size());
    gw_indices indices{};
    while (gw_decoder_next(decoder) == GW_STEP_READY) gw_decoder_indices(decoder, &indices);
    for (std::uint32_t frame = 12; frame > 0; --frame) gw_decoder_seek(decoder, frame);
    const gw_error code = gw_decoder_status(decoder).code;
    gw_decoder_destroy(decoder);
    return static_cast<ErrorCode>(code);
  });
}

TEST_CASE("any allocation may fail while encoding") {
  const Clip clip = ball_clip(24, 2);
  fail_each_allocation([&] { return clip.encode_to(discard(), {.width = 20}).code(); });
  fail_each_allocation(
      [&] { return clip.encode_to(discard(), {.max_bytes = 9000, .max_colors = 8}).code(); });
  fail_each_allocation([&] {
    const gw_image dot{reinterpret_cast<const std::uint8_t*>(&kRed), 1, 1, 4};
    gw_encoder* encoder = gw_encoder_create(discard_in_c(), nullptr);
    gw_encoder_add_comment(encoder, "a comment");
    gw_encoder_add_frame(encoder, &dot, 100, nullptr);
    const gw_error code = gw_encoder_finish(encoder);
    gw_encoder_destroy(encoder);
    return static_cast<ErrorCode>(code);
  });
}

TEST_CASE("any allocation may fail while optimizing and editing") {
  const ByteVector gif = RandomAnimation(4, 8, 3).gif;
  const Source source = memory_source(gif);
  fail_each_allocation([&] { return edit(source, discard(), {.speed = 2}).code(); });
  const PictureEdits pictures{.selection = {.bounce = true}, .rotation = Rotation::by_90};
  fail_each_allocation([&] { return edit(source, discard(), {.pictures = &pictures}).code(); });
  fail_each_allocation([&] {
    return static_cast<ErrorCode>(
        gw_optimize(gif.data(), gif.size(), discard_in_c(), nullptr, nullptr, nullptr));
  });
}

TEST_CASE("after the first loop, playing allocates nothing") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    const ByteVector gif = RandomAnimation(seed, 300).gif;
    Decoder decoder({.threads = 1 + seed % 2});
    decoder.open(gif);
    std::int64_t before = 0;
    for (int loop = 0; loop < 3; ++loop, decoder.rewind()) {
      while (decoder.next() == Step::ready) continue;
      if (loop == 0) before = heap.allocations;
    }
    const std::int64_t after = heap.allocations;
    CHECK(after == before);
  }
}

TEST_CASE("a file that was played as it arrived allocates nothing in its second loop") {
  const ByteVector gif = RandomAnimation(1, 20, 12).gif;
  Decoder decoder;
  for (const std::uint8_t& byte : gif) {
    decoder.feed({&byte, 1});
    while (decoder.next() == Step::ready) continue;
  }
  const std::int64_t before = heap.allocations;
  for (decoder.rewind(); decoder.next() == Step::ready;) continue;
  const std::int64_t after = heap.allocations;
  CHECK(after == before);
}

TEST_CASE("a reset forgets an allocation that failed on a frame that was never asked for") {
  constexpr Rect kLarge{0, 0, 256, 256};
  const ByteVector indices(kLarge.area(), 1);
  const ByteVector gif = Gif(256, 256).image({0, 0, 1, 1}, {0}).image(kLarge, indices).end();
  for (std::int64_t nth = 1; nth < 16; ++nth) {
    Decoder decoder({.threads = 2});
    decoder.open(gif);
    heap.failing = heap.allocations + nth;
    static_cast<void>(decoder.next());
    decoder.reset();
    heap.failing = 0;
    CAPTURE(nth);
    CHECK(decoder.status().ok());
  }
}

TEST_CASE("ten times the frames take at most one and a half times the memory") {
  const Clip clip = ball_clip(100, 10);
  const auto peaks = [&](unsigned frames) {
    ByteVector gif;
    gif.reserve(8 << 20);
    const auto encoding = [&] {
      Encoder encoder(vector_sink(gif), {.effort = Effort::fast});
      for (unsigned i = 0; i < frames; ++i) {
        static_cast<void>(encoder.add_frame(view_of(clip.frames[i % 10], 100), 50));
      }
      return encoder.finish();
    };
    const auto decoding = [&] {
      Decoder decoder({.seekable = false});
      const Source source = memory_source(gif);
      for (SourceCursor cursor(source); cursor.advance(decoder) == Step::ready;) continue;
      return decoder.status();
    };
    const auto optimizing = [&] {
      return optimize(memory_source(gif), discard(), {{.effort = Effort::fast}});
    };
    const auto reversing = [&] {
      const PictureEdits pictures{.selection = {.reverse = true}, .effort = Effort::fast};
      return edit(memory_source(gif), discard(), {.pictures = &pictures});
    };
    return std::array{peak_bytes_of(encoding), peak_bytes_of(decoding), peak_bytes_of(optimizing),
                      peak_bytes_of(reversing) - static_cast<std::int64_t>(gif.size())};
  };
  const std::array few = peaks(200);
  const std::array many = peaks(2000);
  for (std::size_t i = 0; i < few.size(); ++i) CHECK(many[i] <= few[i] * 3 / 2);
}

}  // namespace gifwright::test
