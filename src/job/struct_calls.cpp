// The calls that take their options in structs. Each is a thin way into the job's own code.

#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include "encode/clip_sequence.hpp"
#include "job/run.hpp"
#include "rewrite/optimizer.hpp"

namespace gifwright {
namespace {

/// GIFs one after another, each with the same selection of its frames.
class SelectedGifs {
 public:
  SelectedGifs(std::span<const Source> sources, const Selection& selection, JobSettings& settings) {
    require(!sources.empty(), "there is no GIF to join");
    validate(settings);
    settings.choice = {{selection.frames.begin(), selection.frames.end()},
                       {{selection.start_ms, selection.end_ms == 0 ? kForever : selection.end_ms}}};
    settings.reverse = selection.reverse;
    settings.bounce = selection.bounce;
    const Joined::Blame blame = sources.size() > 1 ? blaming_gif : blaming_none;
    std::vector<Sequence*> parts;
    for (const Source& source : sources) {
      blame(parts.size(), [&] {
        JobInput& input = inputs_.emplace_back(JobInput{source});
        const EditChain& chain = chains_.emplace_back(std::span(&input, 1), settings,
                                                      EditChain::Use::rewriting, progress_);
        parts.push_back(&chain.frames());
        gifs_.push_back(chain.gifs()[0]);
        frame_count_ += chain.frame_count();
        return true;
      });
      settings.asked_plays = settings.plays;
    }
    settings.aspect_ratio =
        turned_aspect_ratio(gifs_[0]->outline().aspect_ratio, settings.rotation);
    Sequence& all = parts.size() == 1 ? *parts[0] : joined_.emplace(parts, blame);
    frames_.emplace(all, progress_, comment_blocks(settings));
  }

  [[nodiscard]] RewriteInput input() {
    return {*frames_, gifs_, frame_count_, joined_ || chains_[0].is_rearranged()};
  }

  /// Fills in what OptimizeReport and EditReport both say of the input.
  template <class Report>
  void tell_losses(Report& report) const {
    for (const GifSequence* gif : gifs_) {
      if (!report.damage) report.damage = first_damage(gif->findings());
      report.dropped_bytes += gif->outline().unread_bytes;
    }
  }

 private:
  ProgressTracker progress_;
  std::deque<JobInput> inputs_;
  std::deque<EditChain> chains_;
  std::vector<GifSequence*> gifs_;
  std::uint64_t frame_count_ = 0;
  std::optional<Joined> joined_;
  std::optional<Tracked> frames_;
};

Status edit_gifs(std::span<const Source> sources, const Sink& sink, const EditOptions& options,
                 EditReport* report, bool joins) noexcept {
  return guarded([&] {
    const PictureEdits edits = options.pictures ? *options.pictures : PictureEdits{};
    JobSettings settings({.effort = edits.effort,
                          .crop = edits.crop,
                          .plays = options.plays.value_or(0),
                          .speed = options.speed,
                          .threads = edits.threads,
                          .limits = options.limits,
                          .progress = edits.progress,
                          .end_pause_ms = options.end_pause_ms,
                          .background = edits.background,
                          .fit = edits.fit,
                          .rotation = edits.rotation,
                          .flip = edits.flip});
    settings.asked_plays = options.plays;
    settings.delays_ms.assign(options.delays_ms.begin(), options.delays_ms.end());
    settings.comments.assign(options.comments.begin(), options.comments.end());
    settings.strip = options.strip;
    SelectedGifs gifs(sources, edits.selection, settings);
    RewriteInput input = gifs.input();
    input.is_rearranged |= joins;
    const RewriteReport written = edit_frames(input, sink, settings, report != nullptr);
    if (!report) return;
    *report = {.slowed_frames = written.slowed_frames, .inexact_frames = written.inexact_frames};
    gifs.tell_losses(*report);
  });
}

}  // namespace

Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return edit_gifs({&gif, 1}, sink, options, report, false);
}

Status join(std::span<const Source> gifs, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return edit_gifs(gifs, sink, options, report, true);
}

Status optimize(const Source& gif, const Sink& sink, const OptimizeOptions& options,
                OptimizeReport* report) noexcept {
  return guarded([&] {
    require(sink.restart != nullptr, "optimize() needs a sink that can restart");
    JobSettings settings(options.encoder);
    settings.strip = options.strip;
    SelectedGifs gifs({&gif, 1}, options.selection, settings);
    const RewriteInput input = gifs.input();
    const auto [file, kept_input, inexact_frames, slowed_frames] =
        optimize_frames(input, sink, settings);
    if (!report) return;
    *report = {.input_bytes = input.gifs[0]->outline().size_bytes,
               .output_bytes = file.bytes,
               .kept_input = kept_input,
               .width = file.width,
               .height = file.height,
               .frames = static_cast<std::uint32_t>(file.frames),
               .inexact_frames = inexact_frames,
               .duration_ms = file.duration_ms,
               .quality = file.quality.value_or(0)};
    gifs.tell_losses(*report);
    if (kept_input) report->dropped_bytes = 0;
  });
}

Status encode_clip(const Clip& clip, const Sink& sink, const EncoderOptions& options,
                   EncodeReport* report) noexcept {
  return guarded([&] {
    validate(options);
    require(clip.play != nullptr, "there is no frame producer");
    require(clip.duration_ms >= 0 && clip.duration_ms < kForever,
            "the clip's duration must be 0 or more, and finite");
    ClipSequence frames(clip);
    const Encoded written = encode_in_passes(frames, sink, EncodeSettings(options));
    if (report) *report = static_cast<const EncodeReport&>(written);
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
