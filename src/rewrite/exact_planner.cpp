#include "rewrite/exact_planner.hpp"

#include <deque>
#include <utility>

#include "base/failure.hpp"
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
Restoring restoring_for(const RewriteInput& input, const RewriteSettings& settings,
                        TooManyColors too_many_colors) {
  if (settings.careful) return Restoring::never;
  if (std::ranges::any_of(input.gifs,
                          [](const GifSequence* gif) { return gif->outline().restores; })) {
    return Restoring::if_smaller;
  }
  return too_many_colors == TooManyColors::give_up ? Restoring::never : Restoring::to_stay_exact;
}

/// A large job gets a narrower search.
std::uint64_t work_for(const RewriteInput& input, const Inventory& inventory) {
  std::uint64_t work = inventory.changed_pixels;
  for (const GifSequence* gif : input.gifs) work += gif->outline().size_bytes * kWorkPerByte;
  return work;
}

/// A frame to write, and how the input drew it over the frame before, if that is known.
struct MergedFrame {
  Patch patch;
  std::optional<CodedImage> original;
};

/// Turns patches into exact frames. It looks one frame ahead, to choose the disposal.
class ExactPlanner {
 public:
  ExactPlanner(const RewriteInput& input, const Sink& sink, const RewriteSettings& settings,
               TooManyColors too_many_colors, const Inventory& inventory)
      : inventory_(inventory),
        restoring_(restoring_for(input, settings, too_many_colors)),
        may_lose_(too_many_colors == TooManyColors::quality_100),
        width_(ParseWidth::for_effort(settings.effort, work_for(input, inventory))),
        pool_(settings.threads),
        exact_({.careful = settings.careful}, pool_),
        tuning_({.effort = settings.effort}, 100),
        lossy_(settings.effort, {.careful = settings.careful}, pool_),
        assembler_(sink,
                   {.plays = settings.plays,
                    .aspect_ratio = settings.aspect_ratio,
                    .careful = settings.careful},
                   pool_) {}

  /// Both return false if a frame has too many colors.
  bool add(MergedFrame frame) {
    coming_.push_back(std::move(frame.patch));
    const bool fits = coming_.size() == 1 || code_frame();
    original_ = std::move(frame.original);
    return fits;
  }

  bool finish(Bytes last_extensions) {
    if (!code_frame()) return false;
    assembler_.finish(last_extensions);
    return true;
  }

  [[nodiscard]] RewriteReport result() const {
    return {{assembler_.written()}, false, inexact_frames_};
  }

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
    framing.starts_opaque = reconstruction_.at_first_frame() && !inventory_.has_transparency;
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

/// Cuts frames into patches, and merges those that show the same.
class FrameMerger {
 public:
  /// Returns the frame before, once this frame shows that it is over.
  std::optional<MergedFrame> add(const ExactFrame& frame) {
    const Rect changed = patcher_.compare(frame.picture, frame.changed);
    // A frame that waits for the user marks a moment, so nothing is merged with it.
    if (changed.empty() && !frame.user_input && !user_input_) {
      stored_ms_ = played_ms_ += frame.played_ms();
      return std::nullopt;
    }
    std::optional<MergedFrame> before;
    if (played_ms_ > 0) before = last();
    patcher_.apply(frame.picture, changed);
    stored_ms_ = frame.stored_delay_ms;
    played_ms_ = frame.played_ms();
    user_input_ = frame.user_input;
    original_ = frame.original ? std::optional(*frame.original) : std::nullopt;
    return before;
  }

  MergedFrame last(std::uint64_t pause_ms = 0) {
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

std::optional<RewriteReport> rewrite_exactly(const RewriteInput& input, const Sink& sink,
                                             const RewriteSettings& settings,
                                             TooManyColors too_many_colors,
                                             std::uint64_t give_up_at_bytes) {
  const Inventory inventory(input, settings);
  settings.begin_stage(Stage::writing);
  BoundedSink bounded(sink, give_up_at_bytes - 1);
  ExactPlanner planner(input, bounded.sink(), settings, too_many_colors, inventory);
  FrameMerger merger;
  std::uint64_t frames = 0;
  bool going = true;
  const auto take = [&](const ExactFrame& frame) {
    if (std::optional<MergedFrame> merged = merger.add(frame))
      going = planner.add(std::move(*merged));
    report_progress(settings.progress, ++frames, inventory.frames);
    return going = going && bounded.fits();
  };
  const auto take_blocks = [&](Bytes blocks) {
    ByteVector& coming = merger.coming_extensions();
    coming.insert(coming.end(), blocks.begin(), blocks.end());
  };
  // An original only shows the right picture on a canvas that is exact.
  const Detail detail =
      too_many_colors == TooManyColors::give_up ? Detail::originals : Detail::pictures;
  const std::uint32_t slowed_frames = play_exact_frames(input, settings, detail, take, take_blocks);
  going = going && planner.add(merger.last(nearest_delay_ms(settings.end_pause_ms))) &&
          planner.finish(merger.coming_extensions());
  if (!going || !bounded.fits()) return std::nullopt;
  RewriteReport report = planner.result();
  report.slowed_frames = slowed_frames;
  return report;
}

}  // namespace gifwright
