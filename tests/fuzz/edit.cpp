// Edits of pictures, and joining.

#include "fuzz/fuzz.hpp"

namespace gifwright::test {

void fuzz(Bytes input) {
  constexpr Limits kLimits{.max_pixels = 1 << 12, .max_frames = 16, .max_total_pixels = 1 << 14};
  constexpr Limits kRoomy{.max_pixels = 1 << 17};
  Random random(static_cast<unsigned>(input.size()));
  Shown wanted = show(input, {.limits = kLimits});
  if (!wanted.status.ok()) return;

  // Half a turn reverses the order of the pixels.
  const PictureEdits pictures{.selection = {.reverse = random.one_in(2)},
                              .rotation = Rotation::by_180,
                              .effort = Effort::fast};
  for (Pixels& picture : wanted.pictures) std::ranges::reverse(picture);
  if (pictures.selection.reverse) {
    std::ranges::reverse(wanted.pictures);
    std::ranges::reverse(wanted.frames);
  }
  const std::vector<Source> gifs(1 + random.below(2), memory_source(input));
  if (gifs.size() == 2) {
    const Shown once = wanted;
    wanted.pictures.insert(wanted.pictures.end(), once.pictures.begin(), once.pictures.end());
    wanted.frames.insert(wanted.frames.end(), once.frames.begin(), once.frames.end());
  }

  ByteVector output;
  EditReport report;
  const EditOptions options{.limits = kRoomy, .pictures = &pictures};
  const Status status = gifs.size() == 1 ? edit(gifs[0], vector_sink(output), options, &report)
                                         : join(gifs, vector_sink(output), options, &report);
  insist(status.ok() == !wanted.pictures[0].empty(), "whatever shows a pixel can be edited");
  if (!status.ok()) return;
  const Shown after = show(output);
  insist(after.status.ok() && after.info.plays == wanted.info.plays, "it plays as often");
  insist(report.inexact_frames > 0 || after.timeline() == wanted.timeline(), "it is exact");

  const std::array spans{FrameSpan{random.below(4), random.below(4)}, FrameSpan{}};
  const PictureEdits any{
      .selection = {spans, 10.0 * random.below(20), 10.0 * random.below(40), false, true},
      .crop = Rect{random.below(3), random.below(3), 1 + random.below(8), 1 + random.below(8)},
      .rotation = static_cast<Rotation>(random.below(4)),
      .effort = Effort::fast};
  output.clear();
  const Status cut = edit(gifs[0], vector_sink(output), {.limits = kRoomy, .pictures = &any});
  insist(cut.ok() ? show(output).status.ok() : cut.code() == ErrorCode::invalid_argument,
         "any other edit is done or refused");
}

}  // namespace gifwright::test
