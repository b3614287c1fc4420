#include "encode/planner.hpp"

#include <memory>
#include <utility>

#include "encode/color_survey.hpp"

namespace gifwright {
namespace {

/// So many frames wait at least, since the global color table is chosen from those in sight.
constexpr std::size_t kLeastLookAhead = 7;
/// An Encoder cannot know the size of its job, and guesses it from the frame at hand.
constexpr std::uint64_t kWorkPerPixel = 8;
constexpr std::uint64_t kTypicalFrames = 32;
/// Where loss is allowed, an exact frame must repair all earlier loss. That is not worth a look if
/// it covers more than so many times the area that the frame changes.
constexpr std::uint64_t kMaxAreaToRepair = 16;

}  // namespace

Planner::Planner(const Sink& sink, const Coding& coding, const FileSettings& file, ThreadPool& pool,
                 RateControl* rate_control)
    : coding_(coding),
      loops_(file.plays == 0),
      pool_(pool),
      rate_control_(rate_control),
      exactness_(coding.is_video && !coding.quality ? Exactness::if_smaller
                                                    : exactness_for(coding.quality)),
      tuning_(tuning_for(coding.quality.value_or(kDefaultQuality))),
      pinned_(coding.keep_colors),
      reconstruction_(coding.full_frames, &pool),
      exact_({coding.interlace, coding.careful}, pool),
      lossy_(coding.effort, {coding.interlace, coding.careful}, pool),
      assembler_(sink, file, pool) {}

Planner::Exactness Planner::exactness_for(std::optional<double> quality) {
  if (!quality) return Exactness::sought;
  return *quality == 100 ? Exactness::taken : Exactness::if_smaller;
}

Tuning Planner::tuning_for(double quality) const {
  const Tuning tuning({coding_.effort, coding_.dither, !coding_.palette.empty()}, quality);
  return is_still_ ? tuning.for_a_still(coding_.effort) : tuning;
}

void Planner::add(Patch patch) {
  coming_.push_back(std::move(patch));
  if (coming_.size() > std::max(tuning_.horizon(), kLeastLookAhead)) start_frame();
}

void Planner::finish(const TimelineEnd& end) {
  is_still_ = end.is_still();
  if (is_still_) {
    tuning_ = tuning_.for_a_still(coding_.effort);
    assembler_.drop_timing();
  }
  while (!coming_.empty()) start_frame();
  commit_pending();
  assembler_.finish(end.extensions);
}

/// Shows `visit` what each coming frame changes in `shown`.
void Planner::look_over(const std::function<void(const Picture&)>& visit, Picture shown) const {
  for (const Patch& patch : coming_) {
    paste(patch.picture, shown);
    visit(shown.cut(patch.picture.rect()));
  }
}

void Planner::begin() {
  Picture first(coming_.front().picture.rect());
  paste(coming_.front().picture, first);
  const bool has_holes = has_transparency(first);
  starts_opaque_ = !has_holes && std::ranges::all_of(coming_, [&](const Patch& patch) {
    return vanishing(first, patch.picture).empty();
  });
  // Browsers wipe the canvas before each play. Other viewers draw the first frame over the last.
  if (coming_.size() > 1 && loops_ && has_holes) first_ = whole(first);

  std::vector<Color> colors = coding_.palette;
  if (colors.empty() && coding_.max_colors != 0) {
    ColorSurvey survey;
    look_over([&](const Picture& picture) { survey.add(picture, 0, nullptr); }, std::move(first));
    colors = survey.result(coding_, pool_);
  }
  if (colors.empty()) return;
  global_ = GlobalTable::in_order(colors, pinned_, coming_.size() > 1 || has_holes);
  global_.keeps_indices = coding_.max_colors == 0;  // Or else the order is ours.
  only_global_ = true;
}

void Planner::set_quality(double quality) {
  exactness_ = exactness_for(quality);
  tuning_ = tuning_for(quality);
}

void Planner::start_frame() {
  const bool is_first = reconstruction_.at_first_frame();
  if (is_first) begin();
  Patch patch = std::move(coming_.front());
  coming_.pop_front();
  reconstruction_.advance(patch.picture);
  if (is_first) patch.picture = {};

  // A frame that follows a lossy one is most likely lossy too.
  std::optional<Disposal> aimed;
  if (pending_ && pending_->is_lossy) aimed = aim_lossy(patch);
  commit_pending();
  reconstruction_.dispose();

  if (rate_control_) set_quality(rate_control_->next_quality());
  plan_frame(patch, aimed);
  const bool may_retry = rate_control_ && rate_control_->may_retry();
  if (may_retry) code_until_accepted(patch);
  const Pending& frame = pending_.value();
  reconstruction_.close_frame(frame.bounds, frame.framing.disposal);
  if (!frame.is_lossy && !rate_control_) return hand_over_exact();
  if (!may_retry) task_.start();
}

/// `patch` has been applied, and now holds the pixels that it replaced. `aimed` is the disposal
/// that aim_lossy() has chosen, if that has run for this frame already.
void Planner::plan_frame(const Patch& patch, std::optional<Disposal> aimed) {
  Pending& frame =
      pending_.emplace(Pending{.framing = {patch.delay_ms, Disposal::keep, patch.extensions},
                               .tuning = tuning_,
                               .is_first = reconstruction_.at_first_frame()});
  frame.framing.starts_opaque = frame.is_first && starts_opaque_;
  if (std::optional<ExactPlan> plan = plan_exactly(patch.picture)) {
    if (frame.is_first && !only_global_) global_ = survey_exact_colors();
    frame.bounds = plan->change.rect();
    frame.width = parse_width(frame.bounds);
    frame.framing.disposal = plan->disposal;
    frame.change = std::move(plan->change);
  }
  frame.is_lossy = !frame.change || exactness_ == Exactness::if_smaller;
  if (frame.is_lossy) {
    frame.framing.disposal = aimed ? *aimed : aim_lossy(patch);
    frame.bounds = unite(frame.bounds, lossy_.survey(reconstruction_, tuning_));
  }
  frame.needs_transparent_index = needs_transparent_index(frame.framing.disposal);
}

void Planner::code_until_accepted(const Patch& patch) {
  while (true) {
    code_pending();
    const FrameOutcome outcome = outcome_of(pending_.value());
    const std::optional<double> quality =
        rate_control_->retry_quality(outcome.data_bytes + outcome.other_bytes);
    if (!quality) return;
    set_quality(*quality);
    plan_frame(patch, std::nullopt);
  }
}

const SparsePicture* Planner::next_picture() const {
  if (!coming_.empty()) return &coming_.front().picture;
  return first_.rect().empty() ? nullptr : &first_;
}

std::optional<Planner::ExactPlan> Planner::plan_exactly(const SparsePicture& replaced) const {
  if (exactness_ == Exactness::if_smaller &&
      reconstruction_.inexact().area() > kMaxAreaToRepair * reconstruction_.changed().area()) {
    return std::nullopt;
  }
  const Picture& canvas = reconstruction_.canvas();
  const Picture& picture = reconstruction_.picture();
  const bool is_sought = exactness_ == Exactness::sought;
  std::optional<ExactChange> change;
  Disposal disposal = Disposal::keep;
  // Most true-color frames are given up here, after a row or two.
  if (new_colors(canvas, picture, reconstruction_.inexact())) {
    const Rect drawn = reconstruction_.differing();
    const DisposalPlan plan = reconstruction_.plan_disposal(
        drawn, next_picture(),
        is_sought && !coming_.empty() && !coding_.careful ? Restoring::to_stay_exact
                                                          : Restoring::never);
    change = ExactChange::make(canvas, picture, unite(drawn, plan.must_cover));
    disposal = plan.disposal;
  } else if (is_sought && !reconstruction_.follows_disposal() &&
             reconstruction_.plan_disposal({}, next_picture(), Restoring::never)
                 .must_cover.empty()) {
    change = ExactChange::without_repairs(canvas, picture, replaced);
  }
  if (!change || (only_global_ && !global_.colors.contains_all(change->colors.pixels()))) {
    return std::nullopt;
  }
  return ExactPlan{std::move(*change), disposal};
}

/// A global table of the colors of the first frame, and of those that are in sight.
GlobalTable Planner::survey_exact_colors() const {
  const Picture& first = reconstruction_.picture();
  if (ColorSet used; !coding_.color_order.empty() && used.insert_all(first.pixels()) &&
                     ColorSet(coding_.color_order).contains_all(used.pixels())) {
    return GlobalTable::in_order(coding_.color_order, {},
                                 !coming_.empty() || has_transparency(first));
  }
  TableSurvey survey;
  const auto add = [&](const Picture& picture) {
    ColorSet colors;
    if (colors.insert_all(picture.pixels())) {
      survey.add(colors, !coming_.empty() || has_transparency(picture), picture.rect());
    }
  };
  add(first);
  look_over(add, first.cut(first.rect()));
  return survey.result();
}

ParseWidth Planner::parse_width(const Rect& rect) const {
  return ParseWidth::for_effort(coding_.effort,
                                rect.area() * kWorkPerPixel * (is_still_ ? 1 : kTypicalFrames));
}

bool Planner::needs_transparent_index(Disposal disposal) const {
  return reconstruction_.needs_transparent_index(disposal, !coming_.empty());
}

/// What an exact frame shows is known beforehand, so any number can be compressed at once.
void Planner::hand_over_exact() {
  Pending frame = std::exchange(pending_, std::nullopt).value();
  if (frame.is_first) assembler_.set_screen(reconstruction_.canvas().rect(), global_.entries);
  reconstruction_.draw(frame.change.value(), frame.framing.disposal);
  assembler_.add(std::move(frame.framing), frame.bounds.area(),
                 exact_.job(std::move(frame.change).value(), global_, frame.width,
                            frame.needs_transparent_index));
}

Disposal Planner::aim_lossy(const Patch& patch) {
  const auto [disposal, must_cover] =
      reconstruction_.plan_disposal({}, next_picture(), Restoring::never);
  // Whichever version of the first frame is taken brings its own global table.
  const bool brings_table = reconstruction_.at_first_frame() && !only_global_;
  lossy_.aim({.picture = reconstruction_.picture(),
              .is_still = is_still_,
              .delay_ms = patch.delay_ms,
              .coming = coming_,
              .pinned = pinned_,
              .missing_frames = tuning_.horizon() - std::min(coming_.size(), tuning_.horizon()),
              .replaced = patch.picture},
             {.area = unite(reconstruction_.changed(), must_cover),
              .required = must_cover,
              .global = brings_table ? &no_table_ : &global_,
              .only_global = only_global_,
              .needs_transparent_index = needs_transparent_index(disposal)},
             reconstruction_.staleness(), tuning_);
  return disposal;
}

/// It may run on the pool. An exact image wins if it is no larger than the lossy one.
void Planner::code_pending() {
  Pending& frame = pending_.value();
  std::optional<std::size_t> most_bytes;
  if (frame.is_lossy) {
    frame.lossy = lossy_.code(reconstruction_.canvas(), frame.tuning);
    const std::size_t table_bytes =
        frame.is_first && !only_global_ ? global_.size() * sizeof(Color) : 0;
    if (frame.lossy.image.size_bytes() < table_bytes) return;
    most_bytes = frame.lossy.image.size_bytes() - table_bytes;
  }
  if (!frame.change) return;
  frame.exact = exact_.compress(*frame.change, global_, frame.width, frame.needs_transparent_index,
                                most_bytes);
}

/// Until it is committed, a first lossy image has the table that will be the global one.
FrameOutcome Planner::outcome_of(const Pending& frame) const {
  const CodedImage& image = frame.exact ? *frame.exact : frame.lossy.image;
  std::size_t other_bytes = Assembler::framing_bytes(frame.framing, image);
  if (frame.is_first)
    other_bytes += Assembler::screen_bytes(frame.exact || only_global_ ? global_.size() : 0);
  return {frame.framing.delay_ms, image.data.size() + image.data.size() / kMaxSubBlockSize,
          other_bytes, reconstruction_.canvas()};
}

void Planner::commit_pending() {
  if (!pending_) return;
  task_.wait();
  Pending frame = std::exchange(pending_, std::nullopt).value();
  if (frame.exact) {
    reconstruction_.draw(frame.change.value(), frame.framing.disposal);
  } else {
    reconstruction_.draw(frame.lossy.drawing, frame.framing.disposal);
    is_exact_ = false;
  }
  if (rate_control_) rate_control_->record(outcome_of(frame));
  if (frame.is_first) {
    if (!frame.exact && !only_global_) global_ = GlobalTable::taken_from(frame.lossy.image);
    assembler_.set_screen(reconstruction_.canvas().rect(), global_.entries);
  }
  assembler_.add(std::move(frame.framing),
                 std::move(frame.exact ? *frame.exact : frame.lossy.image));
}

}  // namespace gifwright
