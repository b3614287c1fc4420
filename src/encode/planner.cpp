#include "encode/planner.hpp"

#include <utility>

#include "encode/color_survey.hpp"

namespace gifwright {
namespace {

/// Looking farther ahead tells better which pixels will stay, and holds that many more frames.
constexpr std::size_t kLookAhead = 7;
/// An Encoder cannot know the size of its job, and guesses it from the frame at hand.
constexpr std::uint64_t kWorkPerPixel = 8;
constexpr std::uint64_t kTypicalFrames = 32;
/// In times the area that a frame changes.
constexpr std::uint64_t kMaxAreaToRepair = 16;

}  // namespace

Planner::Planner(const Sink& sink, const EncoderOptions& options, std::uint8_t aspect_ratio,
                 const Foreknowledge* lossless, ThreadPool& pool)
    : options_(options),
      lossless_(lossless),
      pool_(pool),
      pinned_(options.keep_colors),
      exact_(options.interlace, pool),
      lossy_(options, pool),
      assembler_(sink, {options.plays, options.keep_duplicates, aspect_ratio}, pool) {}

void Planner::add(Patch patch) {
  coming_.push_back(std::move(patch));
  if (coming_.size() > (lossless_ ? 1 : kLookAhead)) code_frame();
}

void Planner::finish(Bytes last_extensions, bool is_still) {
  is_still_ = is_still;
  if (is_still) assembler_.drop_timing();
  while (!coming_.empty()) code_frame();
  assembler_.finish(last_extensions);
}

void Planner::begin() {
  const Picture& first = coming_.front().picture;
  picture_.reshape(first.rect());
  canvas_ = Picture::transparent(first.rect());
  // Browsers wipe the canvas before each play. Other viewers draw the first frame over the last.
  if (!lossless_ && coming_.size() > 1 && options_.plays == 0 && has_transparency(first)) {
    first_ = first.cut(first.rect());
  }

  std::vector<Color> colors(options_.palette.begin(), options_.palette.end());
  if (colors.empty() && options_.max_colors != 0) {
    ColorSurvey survey;
    for (const Patch& patch : coming_) survey.add(patch.picture);
    colors = survey.result(options_, pool_);
  }
  if (lossless_) {
    set_table(lossless_->global);
  } else if (!colors.empty()) {
    ColorSet set(colors);
    set.insert_all(pinned_.pixels());
    const bool needs_spare = coming_.size() > 1 || has_transparency(first);
    set_table({set, set.size() + (needs_spare ? 1 : 0)});
    only_global_ = true;
  }
}

void Planner::set_table(const GlobalTable& table) {
  global_ = table;
  assembler_.set_screen(picture_.rect(), table.padded_colors());
}

/// Makes a global table of the colors of the first frame, and of those that are in sight.
void Planner::survey_table() {
  TableSurvey survey;
  const auto add = [&](const Picture& picture) {
    ColorSet colors;
    if (colors.insert_all(picture.pixels())) {
      survey.add(colors, !coming_.empty() || has_transparency(picture));
    }
  };
  add(picture_);
  for (const Patch& patch : coming_) add(patch.picture);
  global_ = survey.result();
}

const Picture* Planner::next_picture() const {
  if (!coming_.empty()) return &coming_.front().picture;
  return first_.rect().empty() ? nullptr : &first_;
}

DisposalPlan Planner::plan(const Rect& drawn, Restoring restoring) const {
  const Picture* next = next_picture();
  DisposalPlan plan{Disposal::keep, {}};
  if (next) plan = plan_disposal(canvas_, picture_, drawn, *next, restoring);
  if (frames_ == 0 || options_.full_frames) plan.must_cover = picture_.rect();
  return plan;
}

bool Planner::wants_transparency(Disposal disposal) const {
  const bool may_come = lossless_ ? lossless_->has_transparency : !coming_.empty();
  return disposal == Disposal::background || (frames_ == 0 && may_come);
}

void Planner::dispose(Disposal disposal, const Rect& rect) {
  // Whole frames are drawn as if on nothing, whatever the viewer has.
  if (disposal == Disposal::background || options_.full_frames) canvas_.clear(rect);
  disposed_ = disposal == Disposal::keep && !options_.full_frames ? Rect{} : rect;
}

std::optional<ExactFrame> Planner::plan_exactly(const Rect& changed, DisposalPlan& disposal) const {
  // Where loss is allowed, a small change is not worth looking over all that earlier loss.
  if (options_.quality.value_or(100) < 100 && inexact_.area() > kMaxAreaToRepair * changed.area()) {
    return std::nullopt;
  }
  const Rect drawn = differing(canvas_, picture_, inexact_);
  // Most true-color frames are given up here, after a row or two.
  if (!lossless_ && !new_colors(canvas_, picture_, drawn)) return std::nullopt;
  Restoring restoring = Restoring::to_stay_exact;
  if (lossless_) restoring = lossless_->restores ? Restoring::if_smaller : Restoring::never;
  if (frames_ == 0 || coming_.empty() || options_.full_frames || options_.quality) {
    restoring = Restoring::never;
  }
  disposal = plan(drawn, restoring);
  std::optional<ExactFrame> frame =
      ExactFrame::make(canvas_, picture_, unite(drawn, disposal.must_cover));
  if (frame && only_global_ && !global_->colors.contains_all(frame->colors.pixels())) frame.reset();
  return frame;
}

void Planner::code_frame() {
  if (frames_ == 0) begin();
  Patch patch = std::move(coming_.front());
  coming_.pop_front();
  picture_.paste(patch.picture);
  const Rect changed = unite(patch.picture.rect(), disposed_);
  inexact_ = unite(inexact_, changed);
  Framing framing{patch.delay_ms, Disposal::keep, std::move(patch.extensions)};

  DisposalPlan disposal{};
  std::optional<ExactFrame> frame = plan_exactly(changed, disposal);
  if (!frame && lossless_) throw TooManyColors{};
  std::optional<CodedImage> exact;
  if (frame) {
    const Rect rect = frame->marked.rect();
    const bool has_table = global_.has_value();
    if (!has_table) survey_table();
    const Search search = Search::for_effort(
        options_.effort, lossless_
                             ? lossless_->work
                             : rect.area() * kWorkPerPixel * (is_still_ ? 1 : kTypicalFrames));
    auto compress = [this, shared = std::make_shared<ExactFrame>(std::move(*frame)), search,
                     declare = wants_transparency(disposal.disposal)] {
      return shared->marked.rect().empty() ? CodedImage{}
                                           : exact_.compress(*shared, *global_, search, declare);
    };
    if (options_.quality.value_or(100) == 100) {
      if (!has_table) set_table(*global_);
      framing.disposal = disposal.disposal;
      assembler_.add(std::move(framing), rect.area(), std::move(compress));
      if (disposal.disposal != Disposal::previous) canvas_.copy_from(picture_, rect);
      dispose(disposal.disposal, rect);
      inexact_ = {};
      ++frames_;
      return;
    }
    exact = compress();
  }
  code_lossy(std::move(framing), changed, std::move(exact));
  ++frames_;
}

/// Takes the `exact` version instead, if there is one and it is no larger.
void Planner::code_lossy(Framing framing, const Rect& changed, std::optional<CodedImage> exact) {
  const DisposalPlan disposal = plan({}, Restoring::never);
  const bool makes_table = frames_ == 0 && !only_global_;
  const Scene scene{picture_, is_still_, framing.delay_ms, coming_, pinned_};
  CodedImage image = lossy_.compress(
      {scene, unite(changed, disposal.must_cover), disposal.must_cover,
       makes_table ? nullptr : &*global_, only_global_, wants_transparency(disposal.disposal)},
      canvas_);

  const std::size_t table_bytes = exact && makes_table ? global_->size * sizeof(Color) : 0;

  if (exact && exact->size_bytes() + table_bytes <= image.size_bytes()) {
    canvas_.copy_from(picture_, unite(image.rect, exact->rect));
    inexact_ = {};
    image = std::move(*exact);
    if (makes_table) set_table(*global_);
  } else if (makes_table) {
    const std::size_t entries = image.local_table.size();
    const std::span colors(image.local_table.data(), entries - (image.transparent_index ? 1 : 0));
    global_.emplace(ColorSet(colors), entries);
    // Two colors that became equal would shift the numbering, so then no frame reuses the table.
    if (global_->colors.size() != colors.size()) global_->colors = {};
    assembler_.set_screen(picture_.rect(), std::exchange(image.local_table, {}));
  }
  inexact_ = unite(inexact_, inexact_.empty() ? Rect{} : image.rect);
  dispose(disposal.disposal, image.rect);
  framing.disposal = disposal.disposal;
  assembler_.add(std::move(framing), std::move(image));
}

}  // namespace gifwright
