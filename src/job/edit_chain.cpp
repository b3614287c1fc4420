#include "job/edit_chain.hpp"

#include <cmath>
#include <utility>

#include "clip/cells.hpp"
#include "clip/idle.hpp"

namespace gifwright {
namespace {

constexpr double kPicturesFps = 10;
/// 30, with room for the clocks of phones.
constexpr double kMaxVideoFps = 30.5;

bool is_due_to_input(const Status& status) {
  switch (status.code()) {
    case ErrorCode::out_of_memory:
    case ErrorCode::canceled:
    case ErrorCode::over_budget:
    case ErrorCode::internal_error: return false;
    case ErrorCode::callback_failed: return status.offset().has_value();
    default: return true;
  }
}

/// A video's rate is divided by a whole number, which keeps its motion even. 0 keeps every frame.
double default_fps(const JobInput& first, const JobSettings& settings) {
  const auto* frames = std::get_if<FrameSource>(&first.source);
  const double fps = frames && settings.delays_ms.empty() ? frames->fps * settings.speed : 0;
  return fps > kMaxVideoFps ? fps / std::ceil(fps / kMaxVideoFps) : 0;
}

}  // namespace

bool blaming_gif(std::size_t index, const std::function<bool()>& work) {
  try {
    return work();
  } catch (const Failure& failure) {
    const Status& status = failure.status;
    if (!is_due_to_input(status)) throw;
    fail({status.code(), "GIF " + std::to_string(index + 1) + ": " + status.message(),
          status.offset(), status.frame()});
  }
}

template <class Link, class... Arguments>
Link& EditChain::add(Arguments&&... arguments) {
  links_.push_back(std::make_unique<Link>(std::forward<Arguments>(arguments)...));
  return static_cast<Link&>(frames());
}

EditChain::EditChain(std::span<JobInput> inputs, JobSettings& settings, Use use,
                     ProgressTracker& progress)
    : settings_(settings), progress_(progress), input_count_(inputs.size()) {
  require(!inputs.empty(), "there is no input");
  open(inputs, use);
  if (settings.cell) {
    const FrameSource cells = cells_of(frames(), *settings.cell, settings.limits);
    is_timed_ = false;
    pictures_ = 0;
    settings.plays = settings.asked_plays.value_or(0);
    open_frames(cells, false);
  }
  trim(use);

  const bool has_delays = !settings.delays_ms.empty();
  if (has_delays && use != Use::rewriting && (is_timed_ || !settings.choice.frames.empty())) {
    add<Delayed>(frames(), DelayList(settings.delays_ms));
  }
  if (settings.reverse || settings.bounce) {
    add<Ordered>(frames(), PlayOrder{settings.reverse ? Direction::backwards : Direction::forwards,
                                     settings.bounce, settings.plays == 1});
  }
  if (is_rearranged() && gifs_.size() == inputs.size() && !settings.cell) admit_jumps();

  // For pictures without delays, `fps` sets the speed, and drops no frame.
  if (!is_timed_ && !has_delays) {
    shortest_given_ms_ = 1000 / settings.asked_fps.value_or(kPicturesFps);
    return;
  }
  if (has_delays) shortest_given_ms_ = std::ranges::min(settings.delays_ms);
  if (settings.asked_fps) settings.fps = *settings.asked_fps;
  if (settings.fps == 0 && use == Use::encoding) settings.fps = default_fps(inputs[0], settings);
}

void EditChain::open(std::span<JobInput> inputs, Use use) {
  const GifReading reading{.limits = settings_.limits,
                           .strict = settings_.strict,
                           .threads = use == Use::pictures ? settings_.threads : 1,
                           .keeps_extensions = use == Use::rewriting && !settings_.strip,
                           .jumps = !settings_.choice.rises()};
  const bool are_gifs = inputs.size() > 1 && use == Use::rewriting;
  const Joined::Blame blame = are_gifs ? blaming_gif : blaming_none;
  std::vector<Sequence*> opened;
  for (JobInput& input : inputs) {
    std::optional<std::uint32_t> plays;
    if (const auto* source = std::get_if<FrameSource>(&input.source)) {
      open_frames(*source, std::exchange(input.was_read, true));
      settings_.is_video |= source->kind == SourceKind::video;
      plays = source->plays;
    } else {
      blame(opened.size(), [&] {
        return gifs_.emplace_back(&add<GifSequence>(std::get<Source>(input.source), reading)) !=
               nullptr;
      });
      gif_places_.push_back(opened.size());
      is_timed_ = true;
      plays = gifs_.back()->outline().info.plays;
    }
    if (opened.empty()) settings_.plays = settings_.asked_plays.value_or(plays.value_or(0));
    opened.push_back(&frames());
  }
  if (opened.size() > 1) add<Joined>(std::move(opened), blame);
}

void EditChain::open_frames(FrameSource source, bool was_read) {
  // A count that the job would never play through, such as C's -1, stands for one that is unknown.
  if (source.frames > settings_.limits.max_frames) source.frames = 0;
  const std::array steady{1000 / settings_.asked_fps.value_or(kPicturesFps)};
  std::span<const double> delays_ms = settings_.delays_ms;
  if (delays_ms.empty()) delays_ms = steady;
  delays_ms = delays_ms.subspan(
      static_cast<std::size_t>(std::min<std::uint64_t>(pictures_, delays_ms.size() - 1)));
  auto& sequence = add<SourceSequence>(source, DelayList(delays_ms));
  if (was_read) sequence.forget_position();
  is_timed_ |= source.kind != SourceKind::pictures;
  if (source.kind == SourceKind::pictures) pictures_ += source.frames;
}

void EditChain::trim(Use use) {
  untrimmed_ = &frames();
  if (!settings_.choice.is_all()) {
    Tracked counted(frames(), progress_);
    add<Trimmed>(frames(), cuts_for(settings_.choice, counted, use == Use::rewriting));
  }
  if (settings_.max_idle_ms == 0) return;
  progress_.begin(Stage::surveying);
  Tracked surveyed(frames(), progress_);
  // The wait is meant as it is seen, and so after `speed`.
  std::vector<Cut> cuts =
      cuts_without_waits(surveyed, settings_.max_idle_ms * settings_.speed, settings_.is_video);
  if (use == Use::rewriting && cuts.size() > 1 && settings_.quality.value_or(100) == 100)
    cuts = with_exact_steps(surveyed, cuts);
  add<Trimmed>(frames(), std::move(cuts));
}

/// Repeats add frames that no file has, and a jump restores the whole canvas, however little the
/// frames on either side of it change.
void EditChain::admit_jumps() {
  const Tally tally(frames());
  frame_count_ = tally.frames;
  const Limits& limits = settings_.limits;
  if (tally.frames > limits.max_frames) {
    fail({ErrorCode::too_many_frames, "these are " + std::to_string(tally.frames) +
                                          " frames, which is over the limit of " +
                                          std::to_string(limits.max_frames)});
  }
  const Info& info = gifs_[0]->outline().info;
  if (tally.jumps > 0 &&
      std::uint64_t{info.width} * info.height > limits.max_total_pixels / tally.jumps) {
    fail({ErrorCode::too_many_total_pixels,
          "this order of frames redraws the canvas " + std::to_string(tally.jumps) +
              " times, which is over the limit of " + std::to_string(limits.max_total_pixels) +
              " pixels"});
  }
}

void EditChain::check_parts() const {
  const SequenceFacts facts = untrimmed_->facts();
  for (const TimeSpan& part : settings_.choice.parts) {
    if (facts.is_exact && part.from_ms > facts.duration_ms) refuse_late_start(*untrimmed_);
  }
}

void EditChain::refuse_empty() const {
  if (!settings_.choice.is_all()) refuse_late_start(*untrimmed_);
  fail({ErrorCode::invalid_argument, "the input has no frames"});
}

}  // namespace gifwright
