#include "job/run.hpp"

#include "frame/bounded_sink.hpp"
#include "job/picture_output.hpp"
#include "job/survey.hpp"
#include "rate/passes.hpp"
#include "rewrite/copy_blocks.hpp"
#include "rewrite/exact_planner.hpp"
#include "rewrite/optimizer.hpp"

namespace gifwright {

JobRun::JobRun(std::span<JobInput> inputs, const Request& request, Output output,
               const RunContext& context, Notes& notes)
    : request_(request),
      notes_(notes),
      context_(context),
      chain_(inputs, request, output, context.pool, context.progress),
      facts_(survey(request, chain_, output, context.progress)),
      plan_(make_plan(request, facts_, output)),
      observed_(chain_.frames(), plan_.encoding),
      frames_(observed_, context.progress) {}

WrittenGif JobRun::follow(Route route, const EncodePlan& plan, const Sink& sink) {
  const GifInput input{frames_, chain_.gifs().first(plan_.usable_gifs)};
  require(sink.restart || (route != Route::optimize && route != Route::shrink_within_input),
          "optimizing needs a sink that can restart");
  switch (route) {
    case Route::copy_blocks:
      return copy_blocks({observed_, input.gifs}, sink, plan, plan_.blocks, request_.finds_damage);
    case Route::exact:
      return rewrite_exactly(input, sink, plan, context_, TooManyColors::quality_100).value();
    case Route::optimize:
      return optimize_gif(input, sink, plan, plan_.blocks, plan_.change, context_);
    case Route::shrink_within_input: return shrink_within_input(input, sink, plan, context_);
    default: break;
  }
  // Every way of optimizing starts the sink over, so a caller may hand in one that was used before.
  if (sink.restart && plan_.rewrites) restart(sink);
  return encode_in_passes(frames_, sink, plan, context_);
}

std::optional<WrittenGif> JobRun::try_without_budget(Route route, const Sink& sink) {
  EncodePlan plain = plan_.encoding;
  plain.coding.quality.reset();
  plain.budget = {};
  const BoundedSink bounded(sink, plan_.encoding.budget.max_bytes, BoundedSink::OverBound::fail);
  return unless_over_budget([&] { return follow(route, plain, bounded.sink()); });
}

WrittenGif JobRun::write_gif(const Sink& sink) {
  request_.require(!request_.raw_frames, "{raw-frames} gives pictures, and no GIF");
  const CellGrid& grid = request_.edits.grid;
  request_.require(request_.edits.reads_cells() || grid.margin + grid.gap == 0,
                   "{cell-margin} and {cell-gap} need {cells}");
  require(sink.write != nullptr, "the sink has no function to write with");
  require(sink.restart || !request_.preset, "a preset needs a sink that can restart");
  try {
    std::optional written =
        plan_.first_try ? try_without_budget(*plan_.first_try, sink) : std::nullopt;
    if (!written) written = follow(plan_.route, plan_.encoding, sink);
    chain_.check_parts();
    return *written;
  } catch (const Failure& failure) {
    if (failure.status.code() == ErrorCode::over_budget)
      notes_.of_refusal(request_, plan_.encoding, observed_.traits());
    throw;
  }
}

JobReport JobRun::report(const WrittenGif& written) {
  const EncodeReport& file = written.file;
  JobReport report{
      file.width, file.height, file.frames, file.duration_ms, plan_.encoding.file.plays,
      file.bytes, file.quality};
  report.kept_input = written.kept_input;
  report.inexact_frames = written.inexact_frames;
  note_gifs(report, !plan_.rewrites);
  if (!plan_.rewrites && !request_.strip) notes_.of_profiles(chain_.gifs(), chain_.gif_places());
  const InputTraits traits = observed_.traits();
  notes_.of_pictures(request_, facts_, plan_, traits);
  notes_.of_result(written, request_, plan_.encoding, traits);
  return report;
}

JobReport JobRun::give_pictures(const PictureSink& sink, Detail detail) {
  require(sink != nullptr, "there is no sink for the pictures");
  request_.require(!request_.raw_frames || facts_.is_one_gif(),
                   "{raw-frames} needs one GIF as the input");
  context_.progress.begin(detail == Detail::times ? Stage::surveying : Stage::writing);
  const TimeEdits& edits = request_.edits;
  const PictureOutputPlan output{.is_one_gif = facts_.is_one_gif() && !edits.reads_cells(),
                                 .is_reordered = edits.reverse || edits.bounce,
                                 .keeps_pixels = plan_.change == Change::none,
                                 .raw_frames = request_.raw_frames};
  JobReport report = play_pictures(frames_, sink, detail, plan_.encoding, output, context_.pool);
  chain_.check_parts();
  note_gifs(report, true);
  notes_.of_pictures(request_, facts_, plan_, observed_.traits());
  return report;
}

/// A rewritten GIF stands in for its input, so all damage is told. For any other result, only the
/// damage up to the last frame that was used is.
void JobRun::note_gifs(JobReport& report, bool only_as_played) {
  for (std::size_t i = 0; i < chain_.gifs().size(); ++i) {
    const GifSequence& gif = *chain_.gifs()[i];
    const bool is_part =
        only_as_played && gif.highest_frame_played() + 1 < gif.outline().info.frame_count;
    report.input_bytes += gif.outline().size_bytes;
    report.dropped_bytes += report.kept_input ? 0 : gif.outline().unread_bytes;
    report.damaged |=
        notes_.of_gif(gif, static_cast<std::int64_t>(chain_.gif_places()[i]),
                      is_part ? gif.highest_frame_played() : UINT32_MAX, report.kept_input);
  }
}

}  // namespace gifwright
