// How time grows with the work. Each line gives a job's time at ten times the work, over its time.

#include <iomanip>
#include <iostream>

#include "base/failure.hpp"
#include "support/clips.hpp"
#include "timing.hpp"

namespace gifwright::bench {
namespace {

void play_all(const ByteVector& gif) {
  Decoder decoder;
  for (decoder.open(gif); decoder.next() == Step::ready;) keep(decoder.canvas().pixels);
  check(decoder.status());
}

void scrub_backwards(const ByteVector& gif) {
  Decoder decoder;
  decoder.open(gif);
  for (std::uint32_t frame = decoder.info().frame_count;
       frame > 0 && decoder.seek(frame - 1) == Step::ready;) {
    --frame;
  }
  check(decoder.status());
}

void shrink(const ByteVector& gif) {
  ByteVector out;
  check(optimize(memory_source(gif), vector_sink(out), {{.effort = Effort::fast}}));
}

/// Frames of 8x8 pixels, each of which needs all those before it.
ByteVector specks(std::uint32_t side, unsigned frames) {
  test::Gif gif(side, side);
  test::Random random(1);
  while (frames-- > 0) {
    gif.image({random.below(side - 8), random.below(side - 8), 8, 8}, random.symbols(64, 4));
  }
  return gif.end();
}

void print_growth(const std::string& job, double small, double large) {
  std::cout << "| " << job << " | " << std::fixed << std::setprecision(2) << 1000 * small
            << " ms | " << 1000 * large << " ms | " << std::setprecision(1) << large / small
            << " |\n";
}

void compare_gifs(const std::string& job, void (*work)(const ByteVector&), const ByteVector& small,
                  const ByteVector& large) {
  print_growth(job, least_seconds_of(5, [&] { work(small); }),
               least_seconds_of(5, [&] { work(large); }));
}

void compare_clips(const std::string& growth, const test::Clip& small, const test::Clip& large) {
  ByteVector few;
  ByteVector many;
  const double seconds = least_seconds_of(3, [&] { few = small.encoded(); });
  print_growth("encode, " + growth, seconds, least_seconds_of(3, [&] { many = large.encoded(); }));
  compare_gifs("decode, " + growth, play_all, few, many);
  compare_gifs("optimize at fast effort, " + growth, shrink, few, many);
}

}  // namespace
}  // namespace gifwright::bench

int main() {
  using namespace gifwright::bench;
  using gifwright::test::ball_clip;
  std::cout << "| job | time | at ten times | ratio |\n|---|---|---|---|\n";
  const gifwright::test::Clip clip = ball_clip(200, 12);
  gifwright::test::Clip longer{clip.width, {}};
  for (int i = 0; i < 10; ++i) {
    longer.frames.insert(longer.frames.end(), clip.frames.begin(), clip.frames.end());
  }
  compare_clips("more frames", clip, longer);
  compare_clips("more pixels", clip, ball_clip(632, 12));
  compare_gifs("decode 20,000 tiny frames, larger canvas", play_all, specks(316, 20000),
               specks(1000, 20000));
  compare_gifs("optimize 20,000 tiny frames at fast effort, larger canvas", shrink,
               specks(316, 20000), specks(1000, 20000));
  compare_gifs("step backwards through 100 frames, more frames", scrub_backwards, specks(500, 100),
               specks(500, 1000));
}
