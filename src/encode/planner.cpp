#include "encode/planner.hpp"

#include <memory>
#include <utility>

#include "encode/color_survey.hpp"

namespace gifwright {
namespace {

constexpr double kDefaultQuality = 90;
/// So many frames wait at least, since the global color table is chosen from those in sight.
constexpr std::size_t kLeastLookAhead = 7;
/// An Encoder cannot know the size of its job, and guesses it from the frame at hand.
constexpr std::uint64_t kWorkPerPixel = 8;
constexpr std::uint64_t kTypicalFrames = 32;
/// Where loss is allowed, an exact frame must repair all earlier loss. That is not worth a look if
/// it covers more than so many times the area that the frame changes.
constexpr std::uint64_t kMaxAreaToRepair = 16;

}  // namespace

Planner::Planner(const Sink& sink, const EncoderOptions& options, std::uint8_t aspect_ratio,
                 ThreadPool& pool, Pilot pilot)
    : options_(options),
      pool_(pool),
      pilot_(std::move(pilot)),
      exactness_(exactness_for(options.quality)),
      tuning_(options, options.quality.value_or(kDefaultQuality)),
      pinned_(options.keep_colors),
      reconstruction_(options.full_frames, &pool),
      exact_(options.interlace, pool),
      lossy_(options.effort, options.interlace, pool),
      assembler_(sink, {options.plays, options.keep_duplicates, aspect_ratio}, pool) {}

Planner::Exactness Planner::exactness_for(std::optional<double> quality) {
  if (!quality) return Exactness::sought;
  return *quality == 100 ? Exactness::taken : Exactness::if_smaller;
}

void Planner::add(Patch patch) {
  coming_.push_back(std::move(patch));
  if (coming_.size() > std::max(tuning_.horizon(), kLeastLookAhead)) code_frame();
}

void Planner::finish(Bytes last_extensions, bool is_still) {
  is_still_ = is_still;
  if (is_still) {
    tuning_ = tuning_.for_a_still(options_.effort);
    assembler_.drop_timing();
  }
  while (!coming_.empty()) code_frame();
  assembler_.finish(last_extensions);
}

void Planner::begin() {
  const Picture& first = coming_.front().picture;
  // Browsers wipe the canvas before each play. Other viewers draw the first frame over the last.
  if (coming_.size() > 1 && options_.plays == 0 && has_transparency(first)) {
    first_ = first.cut(first.rect());
  }

  std::vector<Color> colors(options_.palette.begin(), options_.palette.end());
  if (colors.empty() && options_.max_colors != 0) {
    ColorSurvey survey;
    for (const Patch& patch : coming_) survey.add(patch.picture, 0);
    colors = survey.result(options_, pool_);
  }
  if (colors.empty()) return;
  ColorSet set(colors);
  set.insert_all(pinned_.pixels());
  const bool needs_spare = coming_.size() > 1 || has_transparency(first);
  global_ = {set, set.size() + (needs_spare ? 1 : 0)};
  only_global_ = true;
}

void Planner::code_frame() {
  const bool is_first = reconstruction_.at_first_frame();
  if (is_first) begin();
  Patch patch = std::move(coming_.front());
  coming_.pop_front();
  if (!is_first && missing_frames() > 0) {
    replaced_ = reconstruction_.picture().cut(patch.picture.rect());
  }
  const Rect changed = reconstruction_.aim_at(patch.picture);
  Framing framing{patch.delay_ms, Disposal::keep, std::move(patch.extensions)};

  std::optional<ExactPlan> plan = plan_exactly(changed);
  if (plan && is_first && !only_global_) global_ = survey_exact_colors();
  if (plan && exactness_ != Exactness::if_smaller) {
    commit_exact(std::move(framing), std::move(*plan));
  } else {
    commit_smaller(std::move(framing), changed, std::move(plan));
  }
  if (is_first) assembler_.set_screen(reconstruction_.picture().rect(), global_.entries);
}

std::size_t Planner::missing_frames() const {
  return tuning_.horizon() - std::min(coming_.size(), tuning_.horizon());
}

const Picture* Planner::next_picture() const {
  if (!coming_.empty()) return &coming_.front().picture;
  return first_.rect().empty() ? nullptr : &first_;
}

std::optional<Planner::ExactPlan> Planner::plan_exactly(const Rect& changed) const {
  if (exactness_ == Exactness::if_smaller &&
      reconstruction_.inexact().area() > kMaxAreaToRepair * changed.area()) {
    return std::nullopt;
  }
  const Rect drawn = reconstruction_.differing();
  // Most true-color frames are given up here, after a row or two.
  if (!new_colors(reconstruction_.canvas(), reconstruction_.picture(), drawn)) return std::nullopt;
  const bool may_restore = exactness_ == Exactness::sought && !coming_.empty();
  const DisposalPlan plan = reconstruction_.plan_disposal(
      drawn, next_picture(), may_restore ? Restoring::to_stay_exact : Restoring::never);
  std::optional<ExactChange> change = ExactChange::make(
      reconstruction_.canvas(), reconstruction_.picture(), unite(drawn, plan.must_cover));
  if (!change || (only_global_ && !global_.colors.contains_all(change->colors.pixels()))) {
    return std::nullopt;
  }
  return ExactPlan{std::move(*change), plan.disposal};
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
  add(reconstruction_.picture());
  for (const Patch& patch : coming_) add(patch.picture);
  return survey.result();
}

std::function<CodedImage()> Planner::exact_job(ExactPlan plan) {
  const std::uint64_t work =
      plan.change.rect().area() * kWorkPerPixel * (is_still_ ? 1 : kTypicalFrames);
  return exact_.job(std::move(plan.change), global_, ParseWidth::for_effort(options_.effort, work),
                    reconstruction_.needs_transparent_index(plan.disposal, !coming_.empty()));
}

/// What an exact frame shows is known beforehand, so it can be compressed while others are planned,
/// unless a pilot waits for its size.
void Planner::commit_exact(Framing framing, ExactPlan plan) {
  const Rect rect = plan.change.rect();
  const Disposal disposal = framing.disposal = plan.disposal;
  std::function<CodedImage()> job = exact_job(std::move(plan));
  reconstruction_.draw_exactly(rect, disposal);
  if (pilot_) return hand_over(std::move(framing), job());
  assembler_.add(std::move(framing), rect.area(), std::move(job));
}

/// Takes the lossy version, unless there is a plan for an exact one and that is no larger.
void Planner::commit_smaller(Framing framing, const Rect& changed, std::optional<ExactPlan> plan) {
  const DisposalPlan disposal = reconstruction_.plan_disposal({}, next_picture(), Restoring::never);
  // Whichever version of the first frame is taken brings its own global table.
  const bool brings_table = reconstruction_.at_first_frame() && !only_global_;
  const GlobalTable none;
  const Scene scene{.picture = reconstruction_.picture(),
                    .is_still = is_still_,
                    .delay_ms = framing.delay_ms,
                    .coming = coming_,
                    .pinned = pinned_,
                    .missing_frames = missing_frames(),
                    .replaced = replaced_};
  LossyCandidate lossy =
      lossy_.propose({.scene = scene,
                      .canvas = reconstruction_.canvas(),
                      .tuning = tuning_,
                      .experience = experience_,
                      .area = unite(changed, disposal.must_cover),
                      .required = disposal.must_cover,
                      .global = brings_table ? none : global_,
                      .only_global = only_global_,
                      .needs_transparent_index = reconstruction_.needs_transparent_index(
                          disposal.disposal, !coming_.empty())});
  experience_ = lossy.experience;  // It tells of the material, whichever version is taken.
  framing.disposal = disposal.disposal;

  if (plan) {
    CodedImage exact = exact_job(std::move(*plan))();
    const std::size_t table_bytes = brings_table ? global_.size() * sizeof(Color) : 0;
    if (exact.size_bytes() + table_bytes <= lossy.image.size_bytes()) {
      reconstruction_.draw_exactly(exact.rect, disposal.disposal);
      return hand_over(std::move(framing), std::move(exact));
    }
  }
  if (brings_table) global_ = GlobalTable::taken_from(lossy.image);
  reconstruction_.draw(lossy.drawing, disposal.disposal);
  hand_over(std::move(framing), std::move(lossy.image));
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
