#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include "encode/options.hpp"
#include "encode/passes.hpp"
#include "format/input.hpp"
#include "frame/bounded_sink.hpp"
#include "rewrite/census.hpp"
#include "rewrite/exact_planner.hpp"
#include "rewrite/playback.hpp"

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
        playback_(gif, options.encoder.limits, options.strip) {}

  OptimizeReport run() {
    const EncoderOptions& asked = options_.encoder;
    if (needs_encoding(asked)) {
      encode_anew();
    } else {
      shrink_losslessly();
      const bool too_large = asked.max_bytes != 0 && size_ > asked.max_bytes;
      if (too_large || asked.quality.value_or(100) < 100) {
        const std::uint64_t lossless_size = size_;
        encode_anew();
        if (size_ >= lossless_size) shrink_losslessly();
      }
    }
    return {census_.size_bytes, size_, kept_input_, playback_.damage(),
            kept_input_ ? 0 : census_.unread_bytes};
  }

 private:
  void start_over() {
    restart(sink_);
    kept_input_ = false;
  }

  void shrink_losslessly() {
    // This fails if the input fits its color tables by a choice of rectangles and disposals that we
    // do not find, or if it was made by a lossy LZW encoder.
    if (replan() || (options_.strip && strip())) return;
    start_over();
    SourceCursor cursor(gif_);
    for (Bytes piece; !(piece = cursor.read()).empty();) deliver(sink_, piece);
    size_ = cursor.offset();
    kept_input_ = true;
  }

  bool replan() {
    const Info& info = census_.info;
    if (info.width - 1 >= kMaxSide || info.height - 1 >= kMaxSide) {
      playback_({[](const Shot&) { return true; }});  // Only to find damage.
      return false;
    }
    start_over();
    const EncoderOptions& asked = options_.encoder;
    const std::optional<std::uint64_t> size =
        rewrite_exactly(std::ref(playback_), sink_,
                        {.file = {.plays = info.plays, .aspect_ratio = census_.aspect_ratio},
                         .may_restore = census_.restores,
                         .input_bytes = census_.size_bytes,
                         .effort = asked.effort,
                         .threads = asked.threads,
                         .progress = asked.progress},
                        census_.size_bytes);
    size_ = size.value_or(0);
    return size.has_value();
  }

  bool strip() {
    start_over();
    BoundedSink bounded(sink_, census_.size_bytes - 1);
    check(edit(gif_, bounded.sink(), {.strip = true, .limits = options_.encoder.limits}));
    size_ = bounded.size_bytes();
    return bounded.fits();
  }

  void encode_anew() {
    EncoderOptions options = options_.encoder;
    options.plays = census_.info.plays;
    options.progress = [this](std::uint64_t done, std::uint64_t) {
      report_progress(options_.encoder.progress, done, census_.info.frame_count);
      return true;
    };
    const auto frames = [this](Encoder& encoder) {
      const auto on_shot = [&](const Shot& shot) {
        return encoder
            .add_frame(shot.picture.view(), static_cast<double>(shot.played_ms()), shot.changed)
            .ok();
      };
      playback_({on_shot, [&](const Extension& found) { check(encoder.add_extension(found)); }});
      return encoder.status();
    };
    start_over();
    size_ = encode_in_passes(frames, sink_, options, census_.aspect_ratio);
  }

  const Source& gif_;
  const Sink& sink_;
  const OptimizeOptions& options_;
  Census census_;
  Playback playback_;
  std::uint64_t size_ = 0;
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
