// The optimizer, and now and then the lossy encoder behind it.

#include "fuzz/fuzz.hpp"

namespace gifwright::test {

void fuzz(Bytes input) {
  constexpr Limits kLimits{.max_pixels = 1 << 12, .max_frames = 16, .max_total_pixels = 1 << 14};
  Random random(static_cast<unsigned>(input.size()));
  const Shown before = show(input, {.limits = kLimits});
  OptimizeOptions options{
      {.effort = random.one_in(16) ? Effort::max : static_cast<Effort>(random.below(2)),
       .limits = kLimits},
      random.one_in(4)};
  ByteVector output;
  const Status status = optimize(memory_source(input), vector_sink(output), options);
  insist(status.code() == before.status.code(), "it fails just as decoding does");
  if (!status.ok()) return;
  insist(output.size() <= input.size(), "it never grows");
  insist(show(output).looks_like(before), "it looks the same");
  if (before.pictures[0].empty() || !random.one_in(4)) return;

  options.encoder.quality = 1 + random.below(100);
  options.encoder.max_colors = random.one_in(3) ? 2 + random.below(255) : 0;
  options.encoder.dither = static_cast<Dither>(random.below(4));
  options.encoder.full_frames = random.one_in(4);
  options.encoder.keep_duplicates = true;
  options.encoder.limits = {};
  options.strip = true;
  insist(optimize(memory_source(input), vector_sink(output), options).ok(), "it can be re-encoded");
  const Shown after = show(output, {.strict = true});
  insist(after.status.ok() && after.pictures.size() == before.pictures.size(),
         "a re-encoding conforms");
  const auto is_hole = [](Pixel pixel) { return pixel == kTransparent; };
  for (std::size_t i = 0; i < after.pictures.size(); ++i) {
    insist(std::ranges::equal(after.pictures[i], before.pictures[i], {}, is_hole, is_hole),
           "transparency is exact");
  }
}

}  // namespace gifwright::test
