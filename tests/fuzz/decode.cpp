// The reader and the decoder: whole, in pieces, with previews and with seeks.

#include "fuzz/fuzz.hpp"

namespace gifwright::test {
namespace {

void fuzz_seeks(Bytes input, const Shown& whole, Random& random) {
  Decoder decoder({.limits = kFuzzLimits, .snapshot_budget_bytes = random.below(100000)});
  const std::size_t half = random.below(input.size() + 1);
  decoder.feed(input.first(half));
  while (decoder.next() == Step::ready) continue;
  decoder.preview();
  decoder.feed(input.subspan(half));
  decoder.finish();
  for (int turn = 0; turn < 6; ++turn) {
    const std::uint32_t number = random.below(whole.pictures.size());
    insist(decoder.seek(number) == Step::ready, "a frame that plays can be sought");
    insist(pixels_of(decoder.canvas()) == whole.pictures[number], "a seek equals playing");
    const Info& info = decoder.info();
    Pixels room(whole.pictures[number].size());
    const Surface surface{reinterpret_cast<std::uint8_t*>(room.data()), info.width, info.height,
                          info.width * sizeof(Pixel), static_cast<PixelFormat>(turn % 3)};
    insist(decoder.copy_to(surface).ok(), "the canvas can be copied");
    insist(decoder.frame_at(whole.frames[number].start_ms) == number,
           "a frame is on show at its start");
    insist(decoder.indices()->pixels.size() == decoder.frame().rect.area(),
           "indices fill their rectangle");
  }
}

void fuzz_copy(Bytes input, const Shown& whole) {
  ByteVector copy;
  Writer writer(vector_sink(copy));
  Reader reader({.limits = kFuzzLimits});
  for (reader.open(input); reader.next() == Step::ready;) {
    const auto* image = std::get_if<Image>(&reader.block());
    const Indices* indices = image ? reader.decode() : nullptr;
    const bool compresses = indices && indices->missing == 0 && input.size() % 2 == 0;
    insist((compresses ? writer.write(*image, indices->pixels) : writer.write(reader.block())).ok(),
           "what was read can be written");
  }
  insist(writer.finish().ok() && show(copy).looks_like(whole), "a copy looks the same");
}

}  // namespace

void fuzz(Bytes input) {
  Random random(static_cast<unsigned>(input.size()));
  const Shown whole = show(input, {.limits = kFuzzLimits});
  const Shown pieces = show(
      input, {.limits = kFuzzLimits, .seekable = false, .threads = random.one_in(16) ? 2U : 1U},
      1 + random.below(40));
  insist(whole.pictures == pieces.pictures && whole.status.code() == pieces.status.code(),
         "any split gives the same");
  const bool conforms = show(input, {.limits = kFuzzLimits, .strict = true}).status.ok();
  insist(conforms == (whole.status.ok() && whole.oddities.empty()),
         "strict mode fails on every oddity");
  Info info;
  insist(probe(memory_source(input), info, kFuzzLimits).code() == whole.status.code() &&
             info.duration_ms == whole.info.duration_ms,
         "probing agrees with decoding");
  if (!whole.status.ok()) return;
  fuzz_seeks(input, whole, random);
  fuzz_copy(input, whole);
}

}  // namespace gifwright::test
