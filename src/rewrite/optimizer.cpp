#include "rewrite/optimizer.hpp"

#include <algorithm>
#include <utility>

#include "format/syntax.hpp"
#include "frame/bounded_sink.hpp"
#include "rate/passes.hpp"
#include "rewrite/copy_blocks.hpp"
#include "rewrite/exact_planner.hpp"

namespace gifwright {
namespace {

/// Smooth resizing turns a few flat colors into many blends, which LZW has no use for. Storing
/// those exactly, as the encoder would by default, can triple a file. So it is coded with loss.
constexpr double kShrinkingQuality = 85;

WrittenGif keep_input(const GifSequence& gif, const Sink& sink) {
  restart(sink);
  SourceCursor cursor(gif.source());
  for (Bytes piece; !(piece = cursor.read()).empty();) deliver(sink, piece);
  const Info& info = gif.outline().info;
  return {.file = {info.width, info.height, info.frame_count, info.duration_ms, cursor.offset()},
          .kept_input = true};
}

/// Gives nothing, or a file that is too large, if no exact file fits `max_bytes`.
std::optional<WrittenGif> smallest_exact(const GifInput& input, const Sink& sink,
                                         const EncodePlan& plan, const BlockEdits& edits,
                                         Change change, const RunContext& context,
                                         std::uint64_t max_bytes) {
  restart(sink);
  if (change == Change::exact)
    return rewrite_exactly(input, sink, plan, context, TooManyColors::quality_100, max_bytes);
  GifSequence& gif = *input.gifs[0];
  const GifOutline& outline = gif.outline();
  if (outline.info.width - 1 >= kMaxSide || outline.info.height - 1 >= kMaxSide) {
    gif.play_all({[](const TimedFrame&) { return true; }});  // Only to find damage.
  } else if (const auto written =
                 rewrite_exactly(input, sink, plan, context, TooManyColors::give_up,
                                 std::min(outline.size_bytes - 1, max_bytes))) {
    return written;
  }
  // Replanning gains nothing if the input fits its color tables by a choice of rectangles and
  // disposals that we do not find, or if it was made by a lossy LZW encoder.
  const bool needs_repair =
      change != Change::blocks && declares_needless_transparency(gif, plan.pictures.limits);
  if (change == Change::blocks || edits.strips || needs_repair) {
    restart(sink);
    const WrittenGif copied = copy_blocks(input, sink, plan, edits, false);
    const std::uint64_t most_bytes = outline.size_bytes - (needs_repair ? 0 : 1);
    if (change == Change::blocks || copied.file.bytes <= most_bytes) return copied;
  }
  return keep_input(gif, sink);
}

/// Most GIFs show in their first frame that they are no enlarged pixel art.
bool shrinks_crisply(Sequence& frames, const PicturePlan& pictures, ThreadPool& pool) {
  Intake intake(pictures, pool);
  return pictures.geometry.filter == Filter::nearest ||
         frames.play_all({[&](const TimedFrame& frame) {
           intake.take(frame.picture, frame.changed);
           return intake.is_crisp();
         }});
}

/// One pass at the plan's own quality, which ends as soon as it is over the budget.
std::optional<WrittenGif> encode_if_it_fits(Sequence& frames, const Sink& sink, EncodePlan plan,
                                            const RunContext& context) {
  const std::uint64_t max_bytes = std::exchange(plan.budget, {}).max_bytes;
  std::size_t& held_bytes = plan.file.most_held_bytes;
  held_bytes = static_cast<std::size_t>(std::min<std::uint64_t>(held_bytes, max_bytes));
  const BoundedSink bounded(sink, max_bytes, BoundedSink::OverBound::fail);
  return unless_over_budget(
      [&] { return encode_in_passes(frames, bounded.sink(), plan, context); });
}

}  // namespace

WrittenGif optimize_gif(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                        const BlockEdits& edits, Change change, const RunContext& context) {
  const std::uint64_t max_bytes = plan.budget.max_bytes == 0 ? UINT64_MAX : plan.budget.max_bytes;
  const auto write_exact = [&] {
    return smallest_exact(input, sink, plan, edits, change, context, max_bytes);
  };
  const std::optional exact = write_exact();
  const bool fits = exact && exact->file.bytes <= max_bytes;
  if (fits && plan.coding.quality.value_or(100) == 100) return *exact;
  restart(sink);
  const WrittenGif lossy =
      encode_in_passes(input.frames, sink, plan, context, ExactAttempt::known_too_large);
  return fits && lossy.file.bytes >= exact->file.bytes ? write_exact().value_or(lossy) : lossy;
}

WrittenGif shrink_within_input(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                               const RunContext& context) {
  EncodePlan held = plan;
  held.budget = {.max_bytes = input.gifs[0]->outline().size_bytes};
  const auto encode = [&] {
    restart(sink);
    return encode_in_passes(input.frames, sink, held, context);
  };
  if (!shrinks_crisply(input.frames, plan.pictures, context.pool)) {
    held.coding.quality = kShrinkingQuality;
    // Most results are far below the input's size, and forecasting that takes half a pass.
    restart(sink);
    if (const std::optional written = encode_if_it_fits(input.frames, sink, held, context))
      return *written;
    if (const std::optional written = unless_over_budget(encode)) return *written;
  }
  // Picking pixels makes no new colors and keeps the runs, so it needs no loss.
  if (plan.pictures.geometry.filter != Filter::smooth) {
    held.pictures.geometry.filter = Filter::nearest;
    held.coding.quality = 100;
    if (const std::optional written = unless_over_budget(encode)) return *written;
  }
  // The input is little more than its blocks, which no quality makes smaller.
  held.coding.quality.reset();
  held.budget = {};
  return encode();
}

}  // namespace gifwright
