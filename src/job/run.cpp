#include "job/run.hpp"

#include "job/picture_output.hpp"
#include "job/presets.hpp"
#include "job/survey.hpp"
#include "rewrite/copy_blocks.hpp"
#include "rewrite/exact_planner.hpp"
#include "rewrite/optimizer.hpp"

namespace gifwright {
namespace {

EditChain::Use use_for(std::span<const JobInput> inputs, const JobSettings& settings,
                       bool writes_gif) {
  if (!writes_gif) return EditChain::Use::pictures;
  const auto is_gif = [](const JobInput& input) {
    return std::holds_alternative<Source>(input.source);
  };
  // Only rewriting can keep a GIF that fits a preset as it is.
  const bool rewrites = std::ranges::all_of(inputs, is_gif) && !settings.cell &&
                        (settings.mode != Mode::encode || settings.preset);
  return rewrites ? EditChain::Use::rewriting : EditChain::Use::encoding;
}

/// Bounds that a GIF is within already ask for no change.
void lift_met_bounds(JobSettings& settings, const Info& info) {
  if ((settings.max_width == 0 && settings.max_height == 0) || info.width == 0 || info.height == 0)
    return;
  PictureSettings unbounded = settings;
  unbounded.max_width = unbounded.max_height = 0;
  Rect free_size;  // It stays empty if it is more than GIF can hold.
  static_cast<void>(
      guarded([&] { free_size = Layout(info.width, info.height, unbounded).canvas; }));
  if (Layout(info.width, info.height, settings).canvas == free_size) {
    settings.max_width = settings.max_height = 0;
  }
}

}  // namespace

ByteVector comment_blocks(const RewriteSettings& settings) {
  ByteVector blocks;
  for (const std::string& comment : settings.comments) emit_comment(comment, blocks);
  return blocks;
}

RewriteReport edit_frames(const RewriteInput& input, const Sink& sink,
                          const RewriteSettings& settings, bool finds_damage) {
  const Change change = change_asked_by(settings, input);
  if (change == Change::needs_encoding || settings.max_bytes != 0 ||
      settings.quality.value_or(100) < 100) {
    return optimize_frames(input, sink, settings);
  }
  if (change <= Change::blocks) return copy_blocks(*input.gifs[0], sink, settings, finds_damage);
  return rewrite_exactly(input, sink, settings, TooManyColors::quality_100)
      .value_or(RewriteReport{});
}

Run::Run(std::span<JobInput> inputs, JobSettings& settings, bool writes_gif,
         ProgressTracker& progress, Notes& notes)
    : settings_(settings),
      notes_(notes),
      use_(use_for(inputs, settings, writes_gif)),
      chain_(inputs, settings, use_, progress),
      frames_(chain_.frames(), progress, comment_blocks(settings)) {
  settings.begin_stage = std::bind_front(&ProgressTracker::begin, &progress);
  settings.progress = [&progress](std::uint64_t done, std::uint64_t total) {
    if (done == 0) progress.tell();  // Work that plays no frame.
    if (total != 0) progress.replayed(done, total);
    return true;
  };
  complete_settings(writes_gif);
  frames_.observer = [this](const TimedFrame& frame) {
    has_played_ = true;
    if (use_ != EditChain::Use::pictures) traits_.observe(frame, settings_);
  };
}

void Run::complete_settings(bool writes_gif) {
  if (settings_.crops_borders) crop_borders(settings_, frames_);

  // A rewrite puts the delays on later, but presets and a cap have to know them.
  const bool lacks_delays = use_ == EditChain::Use::rewriting && !settings_.delays_ms.empty();
  std::optional<Delayed> delayed;
  Sequence& timed = lacks_delays ? delayed.emplace(frames_, DelayList(settings_.delays_ms))
                                 : static_cast<Sequence&>(frames_);
  if (writes_gif && settings_.preset) apply_preset(settings_, timed, chain_.is_one_gif());
  const SequenceFacts facts = timed.facts();
  traits_.duration_ms = facts.duration_ms / settings_.speed;
  traits_.fps =
      facts.frames > 1 && facts.duration_ms > 0 ? 1000 * settings_.speed / facts.frame_ms() : 0;
  if (settings_.fps != 0) traits_.fps = std::min(traits_.fps, settings_.fps);
  if (settings_.frame_cap != 0) spread_frames(settings_, timed, chain_.is_rearranged());

  if (chain_.is_one_gif() && !settings_.cell)
    lift_met_bounds(settings_, chain_.gifs()[0]->outline().info);
  if (use_ == EditChain::Use::rewriting) {
    settings_.aspect_ratio =
        turned_aspect_ratio(chain_.gifs()[0]->outline().aspect_ratio, settings_.rotation);
  }
  if (writes_gif) keep_overlay_colors(settings_);
  settings_.keeps_alpha =
      !writes_gif && !settings_.background && !settings_.matte && !settings_.asked_alpha_threshold;
}

RewriteReport Run::write(const Sink& sink, const JobSettings& settings) {
  if (use_ == EditChain::Use::encoding) return {encode_in_passes(frames_, sink, settings)};
  const RewriteInput input{frames_, chain_.gifs(), chain_.frame_count(), chain_.is_rearranged()};
  return settings.mode == Mode::edit ? edit_frames(input, sink, settings, true)
                                     : optimize_frames(input, sink, settings);
}

/// A preset spends no bytes on more than the default quality. That is exact for drawings, so they
/// get a try at it, which ends as soon as it is too large.
RewriteReport Run::write_by_preset(const Sink& sink) {
  require(sink.restart != nullptr, "a preset needs a sink that can restart");
  if (!settings_.is_video) {
    JobSettings plain = settings_;
    plain.max_bytes = plain.min_width = 0;
    plain.min_fps = 0;
    plain.may_grow = true;
    std::uint64_t size_bytes = 0;
    const auto write_within = [&](Bytes bytes) {
      return (size_bytes += bytes.size()) <= settings_.max_bytes && sink.write(bytes);
    };
    const auto start_over = [&] {
      size_bytes = 0;
      return sink.restart();
    };
    try {
      return write({write_within, start_over}, plain);
    } catch (const Failure&) {
      if (size_bytes <= settings_.max_bytes) throw;
    }
  }
  settings_.quality = kDefaultQuality;
  return write(sink, settings_);
}

JobReport Run::write_gif(const Sink& sink) {
  require(!settings_.raw_frames, "--raw-frames gives pictures, and no GIF");
  require(sink.write != nullptr, "the sink has no function to write with");
  if (settings_.max_bytes != 0) {
    const FrameReceiver counter{nullptr, Detail::pictures,
                                [this](Bytes blocks) { traits_.extension_bytes += blocks.size(); }};
    for (const Sequence::End end : {Sequence::End::before, Sequence::End::after})
      frames_.give_blocks(end, counter);
  }
  RewriteReport written;
  try {
    written =
        settings_.preset && !settings_.quality ? write_by_preset(sink) : write(sink, settings_);
  } catch (const Failure& failure) {
    if (failure.status.code() == ErrorCode::over_budget) notes_.of_refusal(settings_, traits_);
    if (!has_played_ && failure.status.message() == kNeedsAFrame) chain_.refuse_empty();
    throw;
  }
  chain_.check_parts();
  const Encoded& file = written.file;
  JobReport report{file.width,      file.height, file.frames, file.duration_ms,
                   settings_.plays, file.bytes,  file.quality};
  report.kept_input = written.kept_input;
  note_gifs(report, use_ == EditChain::Use::encoding);
  notes_.of_timing(written, settings_, file.frames > 1 ? chain_.shortest_given_ms() : 0);
  notes_.of_result(written, settings_, traits_);
  return report;
}

JobReport Run::give_pictures(const PictureSink& sink, Detail detail) {
  require(sink != nullptr, "there is no sink for the pictures");
  require(!settings_.raw_frames || chain_.is_one_gif(), "--raw-frames needs one GIF as the input");
  settings_.begin_stage(detail == Detail::times ? Stage::surveying : Stage::writing);
  JobReport report =
      play_pictures(frames_, settings_, chain_.is_one_gif() && !settings_.cell, sink, detail);
  if (!has_played_) chain_.refuse_empty();
  chain_.check_parts();
  note_gifs(report, true);
  return report;
}

/// A result that stands in for its input tells of all damage. Any other tells of what it shows.
void Run::note_gifs(JobReport& report, bool only_as_played) {
  for (std::size_t i = 0; i < chain_.gifs().size(); ++i) {
    const GifSequence& gif = *chain_.gifs()[i];
    const bool is_part =
        only_as_played && gif.highest_frame_played() + 1 < gif.outline().info.frame_count;
    report.input_bytes += gif.outline().size_bytes;
    report.damaged |=
        notes_.of_gif(gif, static_cast<std::int64_t>(chain_.gif_places()[i]),
                      is_part ? gif.highest_frame_played() : UINT32_MAX, report.kept_input);
  }
}

}  // namespace gifwright
