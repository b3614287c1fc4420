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

Planner::Planner(const Sink& sink, const EncodeSettings& options, ThreadPool& pool, Pilot pilot)
    : options_(options),
      pool_(pool),
      pilot_(std::move(pilot)),
      exactness_(options.is_video && !options.quality ? Exactness::if_smaller
                                                      : exactness_for(options.quality)),
      tuning_(options, options.quality.value_or(kDefaultQuality)),
      pinned_(options.keep_colors),
      reconstruction_(options.full_frames, &pool),
      exact_(options.interlace, pool),
      lossy_(options.effort, options.interlace, pool),
      assembler_(sink, {options.plays, options.keep_duplicates, options.aspect_ratio}, pool) {}

Planner::Exactness Planner::exactness_for(std::optional<double> quality) {
  if (!quality) return Exactness::sought;
  return *quality == 100 ? Exactness::taken : Exactness::if_smaller;
}

void Planner::add(Patch patch) {
  coming_.push_back(std::move(patch));
  if (coming_.size() > std::max(tuning_.horizon(), kLeastLookAhead)) start_frame();
}

void Planner::finish(Bytes last_extensions, bool is_still) {
  is_still_ = is_still;
  if (is_still) {
    tuning_ = tuning_.for_a_still(options_.effort);
    assembler_.drop_timing();
  }
  while (!coming_.empty()) start_frame();
  commit_pending();
  assembler_.finish(last_extensions);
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
  // Browsers wipe the canvas before each play. Other viewers draw the first frame over the last.
  if (coming_.size() > 1 && options_.plays == 0 && has_holes) first_ = whole(first);

  std::vector<Color> colors(options_.palette.begin(), options_.palette.end());
  if (colors.empty() && options_.max_colors != 0) {
    ColorSurvey survey;
    look_over([&](const Picture& picture) { survey.add(picture, 0); }, std::move(first));
    colors = survey.result(options_, pool_);
  }
  if (colors.empty()) return;
  ColorSet set(colors);
  set.insert_all(pinned_.pixels());
  const bool needs_spare = coming_.size() > 1 || has_holes;
  global_ = {set, set.size() + (needs_spare ? 1 : 0)};
  only_global_ = true;
}

void Planner::code_frame() {
  start_frame();
  commit_pending();
}

void Planner::start_frame() {
  const bool is_first = reconstruction_.at_first_frame();
  if (is_first) begin();
  Patch patch = std::move(coming_.front());
  coming_.pop_front();
  reconstruction_.advance(patch.picture);
  if (is_first) patch.picture = {};

  // A frame that follows a lossy one is most likely lossy too.
  std::optional<Disposal> disposal;
  if (pending_) disposal = aim_lossy(patch);
  commit_pending();
  reconstruction_.dispose();

  Framing framing{patch.delay_ms, Disposal::keep, std::move(patch.extensions)};
  std::optional<ExactPlan> plan = plan_exactly(patch.picture);
  if (plan && is_first && !only_global_) global_ = survey_exact_colors();
  if (plan && exactness_ != Exactness::if_smaller) {
    if (is_first) assembler_.set_screen(reconstruction_.picture().rect(), global_.entries);
    return commit_exact(std::move(framing), std::move(*plan));
  }
  framing.disposal = disposal ? *disposal : aim_lossy(patch);
  start_lossy(std::move(framing), std::move(plan));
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
        is_sought && !coming_.empty() ? Restoring::to_stay_exact : Restoring::never);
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
  TableSurvey survey;
  const auto add = [&](const Picture& picture) {
    ColorSet colors;
    if (colors.insert_all(picture.pixels())) {
      survey.add(colors, !coming_.empty() || has_transparency(picture), picture.rect());
    }
  };
  const Picture& first = reconstruction_.picture();
  add(first);
  look_over(add, first.cut(first.rect()));
  return survey.result();
}

ParseWidth Planner::parse_width(const Rect& rect) const {
  return ParseWidth::for_effort(options_.effort,
                                rect.area() * kWorkPerPixel * (is_still_ ? 1 : kTypicalFrames));
}

bool Planner::needs_transparent_index(Disposal disposal) const {
  return reconstruction_.needs_transparent_index(disposal, !coming_.empty());
}

/// What an exact frame shows is known beforehand, so it can be compressed while others are planned,
/// unless a pilot waits for its size.
void Planner::commit_exact(Framing framing, ExactPlan plan) {
  const Rect rect = plan.change.rect();
  const Disposal disposal = framing.disposal = plan.disposal;
  const bool needs_index = needs_transparent_index(disposal);
  reconstruction_.close_frame(rect, disposal);
  reconstruction_.draw(plan.change, disposal);
  std::function<CodedImage()> job =
      exact_.job(std::move(plan.change), global_, parse_width(rect), needs_index);
  if (pilot_) return hand_over(std::move(framing), job());
  assembler_.add(std::move(framing), rect.area(), std::move(job));
}

/// `patch` has been applied, and holds what it replaced.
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

void Planner::start_lossy(Framing framing, std::optional<ExactPlan> plan) {
  const Disposal disposal = framing.disposal;
  const Rect exact_rect = plan ? plan->change.rect() : Rect{};
  pending_ = {.framing = std::move(framing),
              .tuning = tuning_,
              .is_first = reconstruction_.at_first_frame(),
              .change = plan ? std::optional(std::move(plan->change)) : std::nullopt,
              .needs_transparent_index = needs_transparent_index(disposal),
              .width = parse_width(exact_rect)};
  reconstruction_.close_frame(unite(lossy_.survey(reconstruction_, tuning_), exact_rect), disposal);
  coding_.start();
}

/// It runs on the pool. An exact image is kept if it is no larger than the lossy one.
void Planner::code_pending() {
  Pending& frame = pending_.value();
  frame.lossy = lossy_.code(reconstruction_.canvas(), frame.tuning);
  const std::size_t lossy_bytes = frame.lossy.image.size_bytes();
  const std::size_t table_bytes =
      frame.is_first && !only_global_ ? global_.size() * sizeof(Color) : 0;
  if (!frame.change || lossy_bytes < table_bytes) return;
  frame.exact = exact_.compress(*frame.change, global_, frame.width, frame.needs_transparent_index,
                                lossy_bytes - table_bytes);
}

void Planner::commit_pending() {
  if (!pending_) return;
  coding_.wait();
  Pending frame = std::move(*pending_);
  pending_.reset();
  if (frame.exact && frame.change) {
    reconstruction_.draw(*frame.change, frame.framing.disposal);
  } else {
    if (frame.is_first && !only_global_) global_ = GlobalTable::taken_from(frame.lossy.image);
    reconstruction_.draw(frame.lossy.drawing, frame.framing.disposal);
  }
  if (frame.is_first) assembler_.set_screen(reconstruction_.canvas().rect(), global_.entries);
  hand_over(std::move(frame.framing), std::move(frame.exact ? *frame.exact : frame.lossy.image));
}

void Planner::hand_over(Framing framing, CodedImage image) {
  if (pilot_) {
    std::size_t other_bytes = Assembler::framing_bytes(framing, image);
    if (!std::exchange(screen_counted_, true))
      other_bytes += Assembler::screen_bytes(global_.size());
    const std::size_t data_bytes = image.data.size() + image.data.size() / kMaxSubBlockSize;
    const double quality =
        pilot_({framing.delay_ms, data_bytes, other_bytes, reconstruction_.canvas()});
    exactness_ = exactness_for(quality);
    tuning_ = Tuning(options_, quality);
  }
  assembler_.add(std::move(framing), std::move(image));
}

}  // namespace gifwright
