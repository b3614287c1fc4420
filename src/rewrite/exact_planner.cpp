#include "rewrite/exact_planner.hpp"

#include <deque>
#include <utility>

#include "base/failure.hpp"
#include "exact/coder.hpp"
#include "frame/bounded_sink.hpp"
#include "frame/patch.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/coder.hpp"
#include "rewrite/inventory.hpp"

namespace gifwright {
namespace {

/// Parsing a byte's worth of codes takes as long as so many pixels of a run.
constexpr std::uint64_t kWorkPerByte = 32;

Restoring restoring_for(const RewriteSettings& settings) {
  if (settings.may_restore) return Restoring::if_smaller;
  return settings.may_lose ? Restoring::to_stay_exact : Restoring::never;
}

/// A frame to write, and how the input drew it over the frame before, if that is known.
struct Take {
  Patch patch;
  std::optional<CodedImage> original;
};

/// Turns patches into exact frames. It looks one frame ahead, to choose the disposal.
class ExactPlanner {
 public:
  ExactPlanner(const Sink& sink, const RewriteSettings& settings, const Inventory& inventory)
      : inventory_(inventory),
        restoring_(restoring_for(settings)),
        may_lose_(settings.may_lose),
        width_(ParseWidth::for_effort(
            settings.effort, inventory.changed_pixels + settings.input_bytes * kWorkPerByte)),
        pool_(settings.threads),
        exact_(false, pool_),
        tuning_({.effort = settings.effort}, 100),
        lossy_(settings.effort, false, pool_),
        assembler_(sink, settings.file, pool_) {}

  /// Both return false if a frame has too many colors.
  bool add(Take take) {
    coming_.push_back(std::move(take.patch));
    const bool fits = coming_.size() == 1 || code_frame();
    original_ = std::move(take.original);
    return fits;
  }

  bool finish(Bytes last_extensions) {
    if (!code_frame()) return false;
    assembler_.finish(last_extensions);
    return true;
  }

  [[nodiscard]] Rewritten result() const { return {assembler_.written(), inexact_frames_}; }

 private:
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
    Framing framing{patch.delay_ms, disposal, std::move(patch.extensions), patch.user_input};
    if (!change) {
      if (may_lose_) code_with_loss(std::move(framing), drawn);
      return may_lose_;
    }
    const bool needs_index =
        reconstruction_.needs_transparent_index(disposal, inventory_.has_transparency);
    // Without a disposal on either side, an image's rectangle and transparency are its own affair.
    const Disposal before = std::exchange(last_disposal_, disposal);
    const bool can_stand_in = original_ && before == Disposal::keep && disposal == Disposal::keep &&
                              unite(original_->rect, must_cover) == original_->rect &&
                              (original_->transparent_index || !needs_index);
    reconstruction_.close_frame(rect, disposal);
    reconstruction_.draw(*change, disposal);
    assembler_.add(std::move(framing), rect.area(),
                   exact_.job(std::move(*change), inventory_.global, width_, needs_index,
                              can_stand_in ? std::move(original_) : std::nullopt));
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
  std::uint32_t inexact_frames_ = 0;
  ParseWidth width_;
  std::deque<Patch> coming_;
  std::optional<CodedImage> original_;  // Of the first of those.
  Disposal last_disposal_ = Disposal::keep;
  Reconstruction reconstruction_;
  ThreadPool pool_;
  ExactCoder exact_;
  Tuning tuning_;
  LossyCoder lossy_;
  Assembler assembler_;  // Last, because its tasks use the members above.
};

/// Cuts shots into patches, and merges those that show the same.
class ShotMerger {
 public:
  /// Returns the frame before, once this shot shows that it is over.
  std::optional<Take> add(const Shot& shot) {
    const Rect changed = patcher_.compare(shot.picture, shot.changed);
    // A frame that waits for the user marks a moment, so nothing is merged with it.
    if (changed.empty() && !shot.user_input && !user_input_) {
      stored_ms_ = played_ms_ += shot.played_ms();
      return std::nullopt;
    }
    std::optional<Take> before;
    if (played_ms_ > 0) before = last();
    patcher_.apply(shot.picture, changed);
    stored_ms_ = shot.stored_delay_ms;
    played_ms_ = shot.played_ms();
    user_input_ = shot.user_input;
    original_ = shot.original ? std::optional(*shot.original) : std::nullopt;
    return before;
  }

  Take last(std::uint64_t pause_ms = 0) {
    Patch patch = patcher_.cut(pause_ms == 0 ? stored_ms_ : played_ms_ + pause_ms);
    patch.user_input = user_input_;
    return {std::move(patch), std::move(original_)};
  }

  ByteVector& coming_extensions() { return patcher_.coming_extensions(); }

 private:
  Patcher patcher_;
  std::optional<CodedImage> original_;
  std::uint64_t stored_ms_ = 0;  // A frame on its own keeps its delay, even a short one.
  std::uint64_t played_ms_ = 0;
  bool user_input_ = false;
};

}  // namespace

std::optional<Rewritten> rewrite_exactly(const Sequence& sequence, const Sink& sink,
                                         const RewriteSettings& settings,
                                         std::uint64_t give_up_at_bytes) {
  const Inventory inventory(sequence, settings.progress);
  BoundedSink bounded(sink, give_up_at_bytes - 1);
  ExactPlanner planner(bounded.sink(), settings, inventory);
  ShotMerger merger;
  merger.coming_extensions() = settings.first_blocks;
  std::uint64_t frames = 0;
  bool going = true;
  const auto on_shot = [&](const Shot& shot) {
    if (std::optional<Take> take = merger.add(shot)) going = planner.add(std::move(*take));
    report_progress(settings.progress, ++frames, inventory.frames);
    return going = going && bounded.fits();
  };
  const auto on_extension = [&](const Extension& extension) {
    emit_extension(extension, merger.coming_extensions());
  };
  // An original only shows the right picture on a canvas that is exact.
  sequence({on_shot, on_extension, !settings.may_lose});
  going = going && planner.add(merger.last(nearest_delay_ms(settings.end_pause_ms))) &&
          planner.finish(merger.coming_extensions());
  return going && bounded.fits() ? std::optional(planner.result()) : std::nullopt;
}

}  // namespace gifwright
