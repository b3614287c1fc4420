#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include "encode/options.hpp"
#include "format/input.hpp"
#include "frame/bounded_sink.hpp"
#include "rate/passes.hpp"
#include "rewrite/census.hpp"
#include "rewrite/exact_planner.hpp"
#include "rewrite/playback.hpp"
#include "rewrite/reshape.hpp"
#include "rewrite/running_order.hpp"
#include "rewrite/shrink.hpp"

namespace gifwright {
namespace {

/// The attempts at one file, each of which starts the sink over.
class Optimizer {
 public:
  Optimizer(const Source& gif, const Sink& sink, const OptimizeOptions& options)
      : gif_(gif),
        sink_(sink),
        options_(options),
        census_(gif, options.encoder.limits),
        playback_(
            gif, census_,
            {options.encoder.limits, options.strip, options.selection, census_.info.plays == 1}),
        change_(std::max(change_asked_by(options.encoder),
                         selects_all(options.selection) ? Change::none : Change::exact)),
        aspect_ratio_(turned_aspect_ratio(census_.aspect_ratio, options.encoder.rotation)) {}

  OptimizeReport run() {
    const EncoderOptions& asked = options_.encoder;
    if (change_ == Change::needs_encoding) {
      encode_anew();
    } else {
      rewrite();
      const std::uint64_t exact_bytes = written_.bytes;
      if (exact_bytes >= too_many_bytes() || asked.quality.value_or(100) < 100) {
        encode_anew();
        if (written_.bytes >= exact_bytes) rewrite();
      }
    }
    return {.input_bytes = census_.size_bytes,
            .output_bytes = written_.bytes,
            .kept_input = kept_input_,
            .damage = playback_.damage(),
            .dropped_bytes = kept_input_ ? 0 : census_.unread_bytes,
            .width = written_.width,
            .height = written_.height,
            .frames = static_cast<std::uint32_t>(written_.frames),
            .inexact_frames = inexact_frames_,
            .duration_ms = written_.duration_ms,
            .quality = written_.quality.value_or(0)};
  }

 private:
  [[nodiscard]] std::uint64_t too_many_bytes() const {
    const std::uint64_t max_bytes = options_.encoder.max_bytes;
    return max_bytes == 0 || max_bytes == UINT64_MAX ? UINT64_MAX : max_bytes + 1;
  }

  /// Until an attempt says otherwise, its frames are the input's and its size is no good.
  void start_over() {
    restart(sink_);
    const Info& info = census_.info;
    written_ = {info.width, info.height, info.frame_count, info.duration_ms, UINT64_MAX};
    inexact_frames_ = 0;
    kept_input_ = false;
  }

  void rewrite() {
    if (change_ == Change::exact) {
      replan(reshaped(std::ref(playback_), options_.encoder), too_many_bytes());
    } else {
      shrink_losslessly();
    }
  }

  void shrink_losslessly() {
    const Info& info = census_.info;
    if (info.width - 1 >= kMaxSide || info.height - 1 >= kMaxSide) {
      playback_({[](const Shot&) { return true; }});  // Only to find damage.
    } else if (replan(std::ref(playback_), std::min(census_.size_bytes, too_many_bytes()))) {
      return;
    }
    // Replanning gains nothing if the input fits its color tables by a choice of rectangles and
    // disposals that we do not find, or if it was made by a lossy LZW encoder.
    if (options_.strip && strip()) return;
    start_over();
    SourceCursor cursor(gif_);
    for (Bytes piece; !(piece = cursor.read()).empty();) deliver(sink_, piece);
    written_.bytes = cursor.offset();
    kept_input_ = true;
  }

  bool replan(const Sequence& sequence, std::uint64_t give_up_at_bytes) {
    start_over();
    const EncoderOptions& asked = options_.encoder;
    const std::optional<Rewritten> rewritten =
        rewrite_exactly(sequence, sink_,
                        {.file = {.plays = census_.info.plays, .aspect_ratio = aspect_ratio_},
                         .may_restore = census_.restores,
                         .may_lose = change_ == Change::exact,
                         .end_pause_ms = asked.end_pause_ms,
                         .input_bytes = census_.size_bytes,
                         .effort = asked.effort,
                         .threads = asked.threads,
                         .progress = asked.progress},
                        give_up_at_bytes);
    if (!rewritten) return false;
    written_ = rewritten->file;
    inexact_frames_ = rewritten->inexact_frames;
    return true;
  }

  bool strip() {
    start_over();
    BoundedSink bounded(sink_, census_.size_bytes - 1);
    check(edit(gif_, bounded.sink(), {.strip = true, .limits = options_.encoder.limits}));
    written_.bytes = bounded.size_bytes();
    return bounded.fits();
  }

  Status play_into(Encoder& encoder) {
    const auto on_shot = [&](const Shot& shot) {
      const auto duration_ms = static_cast<double>(shot.played_ms());
      return encoder.add_frame(shot.picture.view(), duration_ms, shot.changed).ok();
    };
    playback_({on_shot, [&](const Extension& found) { check(encoder.add_extension(found)); }});
    return encoder.status();
  }

  void encode_anew() {
    EncoderOptions options = options_.encoder;
    options.plays = census_.info.plays;
    options.progress = [this](std::uint64_t done, std::uint64_t) {
      report_progress(options_.encoder.progress, done, playback_.frame_count());
      return true;
    };
    const Clip clip{
        .play = [this](Encoder& encoder, double, double) { return play_into(encoder); }};
    const auto attempt = [&](const EncoderOptions& chosen) {
      start_over();
      return encode_in_passes(clip, sink_, chosen, aspect_ratio_);
    };
    const bool is_held =
        must_not_grow(options, census_.info) && playback_.frame_count() <= census_.info.frame_count;
    written_ = is_held ? shrink_within(census_.size_bytes, options, attempt) : attempt(options);
  }

  const Source& gif_;
  const Sink& sink_;
  const OptimizeOptions& options_;
  Census census_;
  Playback playback_;
  Change change_;
  std::uint8_t aspect_ratio_;
  EncodeReport written_;
  std::uint32_t inexact_frames_ = 0;
  bool kept_input_ = false;
};

}  // namespace

Status optimize(const Source& gif, const Sink& sink, const OptimizeOptions& options,
                OptimizeReport* report) noexcept {
  return guarded([&] {
    validate(options.encoder);
    require(sink.restart != nullptr, "optimize() needs a sink that can restart");
    const OptimizeReport result = Optimizer(gif, sink, options).run();
    if (report) *report = result;
  });
}

}  // namespace gifwright
