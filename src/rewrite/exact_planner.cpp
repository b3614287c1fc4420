#include "rewrite/exact_planner.hpp"

#include <deque>
#include <utility>

#include "exact/coder.hpp"
#include "frame/assembler.hpp"
#include "frame/bounded_sink.hpp"
#include "frame/patch.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/coder.hpp"
#include "rewrite/inventory.hpp"

namespace gifwright {
namespace {

/// Parsing a byte's worth of codes takes as long as so many pixels of a run.
constexpr std::uint64_t kWorkPerByte = 32;

/// Disposing to "previous" is used for size only where an input does: some decoders get it wrong.
Restoring restoring_for(const GifInput& input, const Coding& coding,
                        TooManyColors too_many_colors) {
  if (coding.careful) return Restoring::never;
  if (std::ranges::any_of(input.gifs,
                          [](const GifSequence* gif) { return gif->outline().restores; })) {
    return Restoring::if_smaller;
  }
  return too_many_colors == TooManyColors::give_up ? Restoring::never : Restoring::to_stay_exact;
}

/// A large job gets a narrower search.
std::uint64_t work_for(const GifInput& input, const Inventory& inventory) {
  std::uint64_t work = inventory.changed_pixels;
  for (const GifSequence* gif : input.gifs) work += gif->outline().size_bytes * kWorkPerByte;
  return work;
}

/// Turns patches into exact frames. It looks one frame ahead, to choose the disposal.
class ExactPlanner {
 public:
  ExactPlanner(const GifInput& input, const Sink& sink, const EncodePlan& plan, ThreadPool& pool,
               TooManyColors too_many_colors, const Inventory& inventory)
      : inventory_(inventory),
        restoring_(restoring_for(input, plan.coding, too_many_colors)),
        may_lose_(too_many_colors == TooManyColors::quality_100),
        width_(ParseWidth::for_effort(plan.coding.effort, work_for(input, inventory))),
        exact_({.careful = plan.coding.careful}, pool),
        tuning_({.effort = plan.coding.effort}, 100),
        lossy_(plan.coding.effort, {.careful = plan.coding.careful}, pool),
        assembler_(sink, without_holding(plan.file), pool) {}

  /// Whether a frame had too many colors, and loss is not allowed.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

  void add(Patch patch) {
    if (has_given_up_) return;
    coming_.push_back(std::move(patch));
    if (coming_.size() > 1) has_given_up_ = !code_frame();
  }

  std::optional<WrittenGif> finish(const TimelineEnd& end) {
    if (has_given_up_ || !code_frame()) return std::nullopt;
    assembler_.finish(end.extensions);
    return WrittenGif{
        .file = assembler_.written(), .counts = end.counts, .inexact_frames = inexact_frames_};
  }

 private:
  /// The inventory knows whether the animation turns transparent, so no bytes wait to see that.
  static FileSettings without_holding(FileSettings file) {
    file.most_held_bytes = 0;
    return file;
  }

  [[nodiscard]] const SparsePicture* next_picture() const {
    return coming_.empty() ? nullptr : &coming_.front().picture;
  }

  bool code_frame() {
    Patch patch = std::move(coming_.front());
    coming_.pop_front();
    if (reconstruction_.at_first_frame()) {
      assembler_.set_screen(patch.picture.rect(), inventory_.global.entries);
    }
    reconstruction_.dispose();
    reconstruction_.advance(patch.picture);
    const Rect drawn = reconstruction_.differing();
    const auto [disposal, must_cover] =
        reconstruction_.plan_disposal(drawn, next_picture(), restoring_);
    const Rect rect = unite(drawn, must_cover);
    std::optional<ExactChange> change =
        ExactChange::make(reconstruction_.canvas(), reconstruction_.picture(), rect);
    Framing framing{delay_to_store(patch.delay_ms, patch.stored_delay_ms), disposal,
                    std::move(patch.extensions), patch.user_input};
    framing.starts_opaque = reconstruction_.at_first_frame() && !inventory_.has_transparency;
    if (!change) {
      if (may_lose_) code_with_loss(std::move(framing), drawn);
      return may_lose_;
    }
    const bool needs_index =
        reconstruction_.needs_transparent_index(disposal, inventory_.has_transparency);
    // Without a disposal on either side, an image's rectangle and transparency are its own affair.
    const Disposal before = std::exchange(last_disposal_, disposal);
    const bool can_stand_in = patch.original && before == Disposal::keep &&
                              disposal == Disposal::keep &&
                              unite(patch.original->rect, must_cover) == patch.original->rect &&
                              (patch.original->transparent_index || !needs_index);
    reconstruction_.close_frame(rect, disposal);
    reconstruction_.draw(*change, disposal);
    assembler_.add(std::move(framing), rect.area(),
                   exact_.job(std::move(*change), inventory_.global, width_, needs_index,
                              can_stand_in ? std::move(patch.original) : std::nullopt));
    return true;
  }

  /// What it leaves wrong is part of the next frame's change, so the pictures become exact again.
  void code_with_loss(Framing framing, const Rect& drawn) {
    const auto [disposal, must_cover] =
        reconstruction_.plan_disposal({}, next_picture(), Restoring::never);
    const ColorSet none_pinned;
    const SparsePicture no_past;
    lossy_.aim(
        {reconstruction_.picture(), false, framing.delay_ms, coming_, none_pinned, 0, no_past},
        {.area = unite(drawn, must_cover),
         .required = must_cover,
         .global = &inventory_.global,
         .needs_transparent_index =
             reconstruction_.needs_transparent_index(disposal, inventory_.has_transparency)},
        reconstruction_.staleness(), tuning_);
    reconstruction_.close_frame(lossy_.survey(reconstruction_, tuning_), disposal);
    LossyCandidate lossy = lossy_.code(reconstruction_.canvas(), tuning_);
    last_disposal_ = framing.disposal = disposal;
    reconstruction_.draw(lossy.drawing, disposal);
    assembler_.add(std::move(framing), std::move(lossy.image));
    ++inexact_frames_;
  }

  const Inventory& inventory_;
  Restoring restoring_;
  bool may_lose_;
  bool has_given_up_ = false;
  std::uint32_t inexact_frames_ = 0;
  ParseWidth width_;
  std::deque<Patch> coming_;
  Disposal last_disposal_ = Disposal::keep;
  Reconstruction reconstruction_;
  ExactCoder exact_;
  Tuning tuning_;
  LossyCoder lossy_;
  Assembler assembler_;  // Last, because its tasks use the members above.
};

}  // namespace

std::optional<WrittenGif> rewrite_exactly(const GifInput& input, const Sink& sink,
                                          const EncodePlan& plan, const RunContext& context,
                                          TooManyColors too_many_colors, std::uint64_t max_bytes) {
  const Inventory inventory(input.frames, plan, context);
  context.progress.begin(Stage::writing);
  const BoundedSink bounded(sink, max_bytes);
  ExactPlanner planner(input, bounded.sink(), plan, context.pool, too_many_colors, inventory);
  Timeline timeline(plan.timing, plan.pictures, Merging::unmarked_frames, context.pool,
                    std::bind_front(&ExactPlanner::add, &planner));
  const FrameReceiver to_timeline = timeline.receiver();
  const auto take = [&](const TimedFrame& frame) {
    return to_timeline.take(frame) && !planner.has_given_up() && bounded.fits();
  };
  // An original only shows the right picture on a canvas that is exact.
  const Detail detail =
      too_many_colors == TooManyColors::give_up ? Detail::originals : Detail::pictures;
  if (!input.frames.play_all({take, detail, to_timeline.take_blocks})) return std::nullopt;
  const std::optional written = planner.finish(timeline.finish());
  return bounded.fits() ? written : std::nullopt;
}

}  // namespace gifwright
