#include "job/edit_chain.hpp"

#include <utility>

#include "clip/cells.hpp"
#include "clip/idle.hpp"
#include "clip/redacted.hpp"

namespace gifwright {
namespace {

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

/// Runs the work on one of several GIFs. A failure that is due to it says which, counted from 1.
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

bool blaming_none(std::size_t /*index*/, const std::function<bool()>& work) { return work(); }

/// The last link. It puts the new comments first, and knows why there may be no frame.
class Finished final : public Wrapper {
 public:
  /// `uncut` is the input before its parts were picked, or null if none were.
  Finished(Sequence& input, std::span<const std::string> comments, const Sequence* uncut)
      : Wrapper(input), uncut_(uncut) {
    for (const std::string& comment : comments) emit_comment(comment, comments_);
  }

  bool play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) override {
    if (!comments_.empty()) receiver.take_blocks(comments_);
    bool is_empty = true;
    const auto take = [&](const TimedFrame& frame) {
      is_empty = false;
      return receiver.take(frame);
    };
    const bool wants_more = input().play(span, direction, receiver.through(take));
    if (is_empty && uncut_) refuse_late_start(*uncut_);
    require(!is_empty, "the input has no frames");
    return wants_more;
  }

  void give_blocks(End end, const FrameReceiver& receiver) override {
    if (end == End::before && !comments_.empty()) receiver.take_blocks(comments_);
    input().give_blocks(end, receiver);
  }

 private:
  const Sequence* uncut_;
  ByteVector comments_;
};

bool is_gif_input(const JobInput& input) { return std::holds_alternative<Source>(input.source); }

}  // namespace

template <class Link, class... Arguments>
Link& EditChain::add(Arguments&&... arguments) {
  links_.push_back(std::make_unique<Link>(std::forward<Arguments>(arguments)...));
  return static_cast<Link&>(frames());
}

EditChain::EditChain(std::span<JobInput> inputs, const Request& request, Output output,
                     ThreadPool& pool, ProgressTracker& progress)
    : request_(request),
      filter_(request.edits.filter()),
      pool_(pool),
      progress_(progress),
      rewrites_(rewrites_gifs(request, output, std::ranges::all_of(inputs, is_gif_input))),
      edits_gifs_(rewrites_ && request.mode != Mode::encode),
      facts_{.inputs = inputs.size(), .is_timed = false} {
  require(!inputs.empty(), "there is no input");
  const TimeEdits& edits = request.edits;
  const bool edits_each = request.mode == Mode::edit_each;
  const Joined::Blame blame = inputs.size() > 1 && rewrites_ ? blaming_gif : blaming_none;
  std::vector<Sequence*> opened;
  for (JobInput& input : inputs) {
    blame(opened.size(), [&] {
      open(input, opened.size(), output == Output::pictures ? request.threads : 1);
      if (edits_each) trim(), add_order();
      return true;
    });
    opened.push_back(&frames());
  }
  if (opened.size() > 1) add<Joined>(std::move(opened), blame);
  if (!request.redacted.empty()) add<Redacted>(frames(), request.redacted);
  facts_.is_rearranged = inputs.size() > 1 || edits.reads_cells() || edits_each ||
                         !filter_.is_all() || edits.max_idle_ms != 0 || edits.reverse ||
                         edits.bounce;
  if (edits.reads_cells()) {
    const FrameSource cells = cells_of(frames(), edits.grid, request.limits);
    facts_.is_timed = false;
    facts_.plays = 0;
    pictures_ = 0;
    open_frames(cells, nullptr, false);
  }
  if (!edits_each) trim();
  // The commands for GIFs give delays to the frames of the result, and the others to the input's.
  // Raw frames get theirs after reordering too, since only the GIF's reader can reverse them.
  const bool delays_result = edits_gifs_ || request.raw_frames;
  if (!delays_result) add_delays();
  if (!edits_each) add_order();
  if (delays_result) add_delays();
  hold_still_for_overlay();
  add<Finished>(frames(), request.comments, filter_.is_all() ? nullptr : untrimmed_);
  if (facts_.is_rearranged && gifs_.size() == inputs.size() && !edits.reads_cells())
    admit_jumps(facts_.count.emplace(frames(), request.speed));
}

void EditChain::open(JobInput& input, std::size_t place, unsigned threads) {
  if (const auto* source = std::get_if<FrameSource>(&input.source)) {
    open_frames(*source, input.make_picture, std::exchange(input.was_read, true));
    facts_.is_video |= source->kind == SourceKind::video;
    if (source->fps > 0) facts_.steady_rates.push_back(source->fps);
    if (place == 0) facts_.plays = source->plays.value_or(0);
    return;
  }
  const GifReading reading{.limits = request_.limits,
                           .strict = request_.strict,
                           .threads = threads,
                           .keeps_extensions = rewrites_ && !request_.strip,
                           .jumps = !request_.edits.rises()};
  gifs_.push_back(&add<GifSequence>(std::get<Source>(input.source), reading, pool_));
  gif_places_.push_back(place);
  facts_.is_timed = true;
  const GifOutline& outline = gifs_.back()->outline();
  if (place == 0) facts_.plays = outline.info.plays;
  if (facts_.gifs++ > 0) return;
  facts_.first_gif = outline.info;
  facts_.aspect_ratio = outline.aspect_ratio;
}

void EditChain::open_frames(FrameSource source, const MakePicture& make_picture, bool was_read) {
  // A count that the job would never play through, such as C's -1, stands for one that is unknown.
  if (source.frames > request_.limits.max_frames) source.frames = 0;
  const std::array steady{1000 / request_.fps.value_or(kPicturesFps)};
  std::span<const double> delays_ms = request_.edits.delays_ms;
  if (delays_ms.empty()) delays_ms = steady;
  delays_ms = delays_ms.subspan(
      static_cast<std::size_t>(std::min<std::uint64_t>(pictures_, delays_ms.size() - 1)));
  auto& sequence = add<SourceSequence>(source, DelayList(delays_ms), make_picture);
  if (was_read) sequence.forget_position();
  facts_.is_timed |= source.kind != SourceKind::pictures;
  if (source.kind == SourceKind::pictures) pictures_ += source.frames;
}

void EditChain::trim() {
  untrimmed_ = &frames();
  if (!filter_.is_all()) {
    Tracked counted(frames(), progress_);
    if (request_.edits.needs_length()) {
      const double stated_ms = frames().facts().duration_ms;
      filter_ = request_.edits.filter(stated_ms > 0 ? stated_ms : FrameCount(counted).duration_ms);
    }
    add<Trimmed>(frames(), cuts_for(filter_, counted, edits_gifs_));
  }
  if (request_.edits.max_idle_ms == 0) return;
  progress_.begin(Stage::surveying);
  Tracked surveyed(frames(), progress_);
  // The wait is meant as it is seen, and so after `speed`.
  std::vector<Cut> cuts =
      cuts_without_waits(surveyed, request_.edits.max_idle_ms * request_.speed, facts_.is_video);
  if (edits_gifs_ && cuts.size() > 1) cuts = with_exact_steps(surveyed, cuts);
  add<Trimmed>(frames(), std::move(cuts));
}

/// Pictures have had their delays from the start, since those are the times that a cut refers to.
void EditChain::add_delays() {
  if (!request_.edits.delays_ms.empty() && (facts_.is_timed || !filter_.frames.empty()))
    add<Delayed>(frames(), DelayList(request_.edits.delays_ms));
}

/// A still has no length of its own, so it lasts for one play of an animation that lies on it.
void EditChain::hold_still_for_overlay() {
  const auto layer = std::ranges::find_if(
      request_.overlays, [](const Layer& one) { return one.animation != nullptr; });
  if (layer == request_.overlays.end() || !filter_.parts.empty() ||
      !request_.edits.delays_ms.empty() || (request_.mode == Mode::edit_each && facts_.inputs > 1))
    return;
  const SequenceFacts whole = untrimmed_->facts();
  const bool picks_one =
      filter_.frames.size() == 1 && filter_.frames[0].first == filter_.frames[0].last;
  if (!picks_one && !(whole.frames == 1 && whole.is_exact && filter_.frames.size() <= 1)) return;
  add<Delayed>(frames(), DelayList(std::array{layer->animation->ends_ms.back() * request_.speed}));
  if (!request_.plays) facts_.plays = 0;
}

void EditChain::add_order() {
  const TimeEdits& edits = request_.edits;
  if (!edits.reverse && !edits.bounce) return;
  add<Ordered>(frames(), PlayOrder{edits.reverse ? Direction::backwards : Direction::forwards,
                                   edits.bounce, request_.plays.value_or(facts_.plays) == 1});
}

/// Repeats add frames that no file has, and a jump restores the whole canvas, however little the
/// frames on either side of it change.
void EditChain::admit_jumps(const FrameCount& count) const {
  const Limits& limits = request_.limits;
  if (count.frames > limits.max_frames) {
    fail({ErrorCode::too_many_frames, "these are " + std::to_string(count.frames) +
                                          " frames, which is over the limit of " +
                                          std::to_string(limits.max_frames)});
  }
  const Info& info = gifs_[0]->outline().info;
  if (count.jumps > 0 &&
      std::uint64_t{info.width} * info.height > limits.max_total_pixels / count.jumps) {
    fail({ErrorCode::too_many_total_pixels,
          "this order of frames redraws the canvas " + std::to_string(count.jumps) +
              " times, which is over the limit of " + std::to_string(limits.max_total_pixels) +
              " pixels"});
  }
}

void EditChain::check_parts() const {
  const SequenceFacts facts = untrimmed_->facts();
  for (const TimeSpan& part : filter_.parts) {
    if (facts.is_exact && part.from_ms > facts.duration_ms) refuse_late_start(*untrimmed_);
  }
}

}  // namespace gifwright
