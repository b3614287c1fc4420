// The calls that take their options in structs. Each makes a request of those, and runs the job.

#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include "job/clip_sequence.hpp"
#include "job/run.hpp"
#include "rate/passes.hpp"

namespace gifwright {
namespace {

/// These calls count the frames of the passes that code, and of a survey they only tell that it
/// goes on.
ProgressTracker tracker_for(const Progress& progress) {
  if (!progress) return ProgressTracker();
  return ProgressTracker([&progress](const JobProgress& now) {
    return now.stage == Stage::surveying ? progress(0, 0) : progress(now.frames, now.total_frames);
  });
}

TimeEdits edits_from(const Selection& selection) {
  return {.frames = {selection.frames.begin(), selection.frames.end()},
          .parts = {{{selection.start_ms}, {selection.end_ms == 0 ? kForever : selection.end_ms}}},
          .reverse = selection.reverse,
          .bounce = selection.bounce};
}

Request edit_request(const EditOptions& options, const PictureEdits& pictures) {
  Request request{.edits = edits_from(pictures.selection),
                  .speed = options.speed,
                  .end_pause_ms = options.end_pause_ms,
                  .plays = options.plays,
                  .geometry = {.crop = pictures.crop,
                               .rotation = pictures.rotation,
                               .flip = pictures.flip,
                               .fit = pictures.fit},
                  .transparency = {.background = pictures.background},
                  .coding = {.effort = pictures.effort},
                  .comments = {options.comments.begin(), options.comments.end()},
                  .strip = options.strip,
                  .threads = pictures.threads,
                  .limits = options.limits};
  for (const double delay_ms : options.delays_ms) {
    require(delay_ms >= 0 && delay_ms < kForever, "a delay must be 0 or more, and finite");
    // A frame without any time would not be played. This one is, and gets 20 ms.
    request.edits.delays_ms.push_back(std::max(delay_ms, 4 * kSameTimeMs));
  }
  return request;
}

/// What OptimizeReport and EditReport are made of.
struct Rewritten {
  WrittenGif gif;
  std::uint64_t input_bytes = 0;
  std::optional<Finding> damage{};
  std::uint64_t dropped_bytes = 0;
};

Rewritten rewrite(std::span<const Source> sources, const Sink& sink, const Request& request,
                  const Progress& progress) {
  require(!sources.empty(), "there is no GIF to join");
  check_request(request);
  std::vector<JobInput> inputs;
  for (const Source& source : sources) inputs.push_back({source});
  ProgressTracker tracker = tracker_for(progress);
  Notes unread;
  ThreadPool pool(request.threads);
  JobRun run(inputs, request, Output::gif, {pool, tracker}, unread);
  Rewritten result{run.write_gif(sink)};
  for (const GifSequence* gif : run.gifs()) {
    result.input_bytes += gif->outline().size_bytes;
    if (!result.damage) result.damage = first_damage(gif->findings());
    if (!result.gif.kept_input) result.dropped_bytes += gif->outline().unread_bytes;
  }
  return result;
}

Status edit_gifs(std::span<const Source> sources, const Sink& sink, const EditOptions& options,
                 EditReport* report, Mode mode) noexcept {
  return guarded([&] {
    const PictureEdits pictures = options.pictures ? *options.pictures : PictureEdits{};
    Request request = edit_request(options, pictures);
    request.mode = mode;
    request.finds_damage = report != nullptr;
    const Rewritten result = rewrite(sources, sink, request, pictures.progress);
    if (!report) return;
    *report = {.slowed_frames = result.gif.counts.stretched,
               .damage = result.damage,
               .dropped_bytes = result.dropped_bytes,
               .inexact_frames = result.gif.inexact_frames};
  });
}

}  // namespace

Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return edit_gifs({&gif, 1}, sink, options, report, Mode::edit);
}

Status join(std::span<const Source> gifs, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return edit_gifs(gifs, sink, options, report, Mode::edit_each);
}

Status optimize(const Source& gif, const Sink& sink, const OptimizeOptions& options,
                OptimizeReport* report) noexcept {
  return guarded([&] {
    require(sink.restart != nullptr, "optimize() needs a sink that can restart");
    Request request = request_from(options.encoder);
    request.mode = Mode::optimize;
    request.edits = edits_from(options.selection);
    request.plays.reset();
    request.strip = options.strip;
    const Rewritten result = rewrite({&gif, 1}, sink, request, options.encoder.progress);
    if (!report) return;
    const EncodeReport& file = result.gif.file;
    *report = {.input_bytes = result.input_bytes,
               .output_bytes = file.bytes,
               .kept_input = result.gif.kept_input,
               .damage = result.damage,
               .dropped_bytes = result.dropped_bytes,
               .width = file.width,
               .height = file.height,
               .frames = static_cast<std::uint32_t>(file.frames),
               .inexact_frames = result.gif.inexact_frames,
               .duration_ms = file.duration_ms,
               .quality = file.quality.value_or(0)};
  });
}

Status encode_clip(const Clip& clip, const Sink& sink, const EncoderOptions& options,
                   EncodeReport* report) noexcept {
  return guarded([&] {
    const Request request = request_from(options);
    check_request(request);
    require(clip.play != nullptr, "there is no frame producer");
    require(clip.duration_ms >= 0 && clip.duration_ms < kForever,
            "the clip's duration must be 0 or more, and finite");
    ProgressTracker tracker = tracker_for(options.progress);
    ThreadPool pool(request.threads);
    ClipSequence frames(clip);
    Tracked tracked(frames, tracker);
    const WrittenGif written = encode_in_passes(
        tracked, sink, make_plan(request, {}, Output::gif).encoding, {pool, tracker});
    if (report) *report = written.file;
  });
}

Status encode(const FrameProducer& frames, const Sink& sink,
              const EncoderOptions& options) noexcept {
  return guarded([&] {
    Clip clip;
    if (frames) clip.play = [&](Encoder& encoder, double, double) { return frames(encoder); };
    check(encode_clip(clip, sink, options));
  });
}

}  // namespace gifwright
