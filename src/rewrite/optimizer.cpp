#include "rewrite/optimizer.hpp"

#include "clip/edits.hpp"
#include "format/syntax.hpp"
#include "frame/bounded_sink.hpp"
#include "rewrite/copy_blocks.hpp"
#include "rewrite/exact_planner.hpp"

namespace gifwright {
namespace {

// Smooth resizing turns a few flat colors into many blends, which LZW has no use for. Storing those
// exactly, as the encoder would by default, can triple a file. So it is coded with loss.
constexpr double kShrinkingQuality = 85;

/// The attempts at one file, each of which starts the sink over.
class Optimizer {
 public:
  Optimizer(const RewriteInput& input, const Sink& sink, const RewriteSettings& settings)
      : input_(input),
        gif_(*input.gifs[0]),
        sink_(sink),
        settings_(settings),
        change_(std::max({change_asked_by(settings, input),
                          settings.end_pause_ms != 0 ? Change::exact : Change::none,
                          settings.speed != 1 ? Change::needs_encoding : Change::none})) {}

  RewriteReport run() {
    if (change_ == Change::needs_encoding) return encode_anew();
    const std::optional<RewriteReport> exact = rewrite();
    const bool fits = exact && exact->file.bytes < too_many_bytes();
    if (fits && settings_.quality.value_or(100) == 100) return *exact;
    exact_is_too_large_ = !fits;
    const RewriteReport lossy = encode_anew();
    return fits && lossy.file.bytes >= exact->file.bytes ? rewrite().value_or(lossy) : lossy;
  }

 private:
  [[nodiscard]] std::uint64_t too_many_bytes() const {
    const std::uint64_t max_bytes = settings_.max_bytes;
    return max_bytes == 0 || max_bytes == UINT64_MAX ? UINT64_MAX : max_bytes + 1;
  }

  std::optional<RewriteReport> rewrite() {
    restart(sink_);
    if (change_ == Change::exact) {
      return rewrite_exactly(input_, sink_, settings_, TooManyColors::quality_100,
                             too_many_bytes());
    }
    const GifOutline& outline = gif_.outline();
    if (outline.info.width - 1 >= kMaxSide || outline.info.height - 1 >= kMaxSide) {
      gif_.play_all({[](const TimedFrame&) { return true; }});  // Only to find damage.
    } else if (const auto report =
                   rewrite_exactly(input_, sink_, settings_, TooManyColors::give_up,
                                   std::min(outline.size_bytes, too_many_bytes()))) {
      return report;
    }
    // Replanning gains nothing if the input fits its color tables by a choice of rectangles and
    // disposals that we do not find, or if it was made by a lossy LZW encoder.
    const bool needs_repair =
        change_ != Change::blocks && declares_needless_transparency(gif_, settings_.limits);
    if (change_ == Change::blocks || settings_.strip || needs_repair) {
      restart(sink_);
      const RewriteReport copied = copy_blocks(gif_, sink_, settings_, false);
      const std::uint64_t most_bytes = outline.size_bytes - (needs_repair ? 0 : 1);
      if (change_ == Change::blocks || copied.file.bytes <= most_bytes) return copied;
    }
    return keep_input();
  }

  RewriteReport keep_input() {
    restart(sink_);
    SourceCursor cursor(gif_.source());
    for (Bytes piece; !(piece = cursor.read()).empty();) deliver(sink_, piece);
    const Info& info = gif_.outline().info;
    return {{{info.width, info.height, info.frame_count, info.duration_ms, cursor.offset()}}, true};
  }

  RewriteReport encode(EncodeSettings chosen) {
    chosen.progress = [this](std::uint64_t done, std::uint64_t) {
      report_progress(settings_.progress, done, input_.frame_count);
      return true;
    };
    chosen.exact_is_too_large = exact_is_too_large_;
    restart(sink_);
    if (settings_.delays_ms.empty()) return {encode_in_passes(input_.frames, sink_, chosen)};
    Delayed delayed(input_.frames, DelayList(settings_.delays_ms));
    return {encode_in_passes(delayed, sink_, chosen)};
  }

  RewriteReport encode_anew() {
    return must_not_grow() ? shrink_within_input() : encode(settings_);
  }

  /// Whether the picture shrinks, and its quality is left to us.
  [[nodiscard]] bool must_not_grow() const {
    const Info& info = gif_.outline().info;
    if (settings_.may_grow || settings_.quality || settings_.max_bytes != 0 ||
        settings_.full_frames || settings_.interlace || !settings_.overlays.empty() ||
        input_.gifs.size() > 1 || input_.frame_count > info.frame_count || info.width == 0 ||
        info.height == 0) {
      return false;
    }
    const Layout layout(info.width, info.height, settings_);
    return layout.placed.area() < layout.trimmed.area();
  }

  /// Most GIFs show in their first frame that they are no enlarged pixel art.
  bool shrinks_crisply() {
    ThreadPool pool(settings_.threads);
    Intake intake(settings_, pool);
    return settings_.filter == Filter::nearest ||
           input_.frames.play_all({[&](const TimedFrame& frame) {
             intake.take(frame.picture, frame.changed);
             return intake.is_crisp();
           }});
  }

  RewriteReport shrink_within_input() {
    EncodeSettings held = settings_;
    held.max_bytes = gif_.outline().size_bytes;
    held.min_width = 0;
    const auto attempt = [&] { return unless_over_budget([&] { return encode(held); }); };
    if (!shrinks_crisply()) {
      held.quality = kShrinkingQuality;
      if (const std::optional report = attempt()) return *report;
    }
    // Picking pixels makes no new colors and keeps the runs, so it needs no loss.
    if (settings_.filter != Filter::smooth) {
      held.filter = Filter::nearest;
      held.quality = 100;
      if (const std::optional report = attempt()) return *report;
    }
    // The input is little more than its blocks, which no quality makes smaller.
    held.quality.reset();
    held.max_bytes = 0;
    return encode(held);
  }

  const RewriteInput& input_;
  GifSequence& gif_;  // The first, and the only one unless the frames are rearranged.
  const Sink& sink_;
  const RewriteSettings& settings_;
  Change change_;
  bool exact_is_too_large_ = false;
};

}  // namespace

RewriteReport optimize_frames(const RewriteInput& input, const Sink& sink,
                              const RewriteSettings& settings) {
  require(sink.restart != nullptr, "optimizing needs a sink that can restart");
  return Optimizer(input, sink, settings).run();
}

}  // namespace gifwright
