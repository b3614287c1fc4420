#include <gifwright/edit.hpp>
#include <gifwright/optimize.hpp>

#include <deque>

#include "decode/player.hpp"
#include "encode/inventory.hpp"
#include "encode/pipeline.hpp"

namespace gifwright {
namespace {

/// Thrown to give an attempt up once it is no smaller than what there already is.
struct NoGain {};

/// Plays a GIF once, with its extensions where they stand between the frames.
class Playback {
 public:
  Playback(const Source& gif, const OptimizeOptions& options)
      : cursor_(gif),
        player_({.limits = options.encoder.limits,
                 .seekable = false,
                 .on_extension = [this, strip = options.strip](const Extension& extension) {
                   if (strip || extension.kind == ExtensionKind::loop) return;
                   const std::uint32_t frame = player_.store().info().frame_count;
                   if (waiting_.empty() || waiting_.back().frame != frame) {
                     waiting_.push_back({frame, {}});
                   }
                   emit_extension(extension, waiting_.back().blocks);
                 }}) {}

  /// Moves to the next frame, and appends the blocks before it, or before the end, to `extensions`.
  bool advance(ByteVector& extensions) {
    const bool found = cursor_.advance(player_) == Step::ready;
    if (!waiting_.empty() && (!found || waiting_.front().frame == frame().number)) {
      const ByteVector& blocks = waiting_.front().blocks;
      extensions.insert(extensions.end(), blocks.begin(), blocks.end());
      waiting_.pop_front();
    }
    return found;
  }

  [[nodiscard]] const Frame& frame() const { return player_.frame(); }
  [[nodiscard]] const Picture& picture() const { return player_.canvas().picture(); }

 private:
  struct Waiting {
    std::uint32_t frame;
    ByteVector blocks;
  };

  SourceCursor cursor_;
  std::deque<Waiting> waiting_;
  Player player_;
};

/// The attempts at one file, each of which starts the sink over.
class Optimizer {
 public:
  Optimizer(const Source& gif, const Sink& sink, const OptimizeOptions& options)
      : gif_(gif), sink_(sink), options_(options), inventory_(gif, options.encoder.limits) {}

  OptimizeReport run() {
    const EncoderOptions& asked = options_.encoder;
    const bool reshapes = asked.crop || asked.width != 0 || asked.height != 0 || asked.fps != 0 ||
                          asked.speed != 1 || asked.max_colors != 0 || !asked.palette.empty() ||
                          asked.matte || asked.alpha_threshold == 0 || asked.interlace ||
                          asked.full_frames || asked.keep_duplicates;
    if (reshapes) {
      reencode();
    } else {
      shrink_losslessly();
      const bool too_large = asked.max_bytes != 0 && size_ > asked.max_bytes;
      if (too_large || asked.quality.value_or(100) < 100) {
        const std::uint64_t lossless_size = size_;
        reencode();
        if (size_ >= lossless_size) shrink_losslessly();
      }
    }
    return {inventory_.size_bytes, size_, kept_input_, inventory_.damage};
  }

 private:
  /// A sink that starts empty, and counts into `size_`.
  Sink fresh_sink(std::uint64_t give_up_at = UINT64_MAX) {
    const auto start_over = [this] {
      restart(sink_);
      size_ = 0;
      kept_input_ = false;
      return true;
    };
    start_over();
    const auto write = [this, give_up_at](Bytes bytes) {
      if ((size_ += bytes.size()) >= give_up_at) throw NoGain{};
      deliver(sink_, bytes);
      return true;
    };
    return {write, start_over};
  }

  void shrink_losslessly() {
    const Info& info = inventory_.info;
    try {
      if (info.width - 1 < kMaxSide && info.height - 1 < kMaxSide) return replan();
    } catch (const NoGain&) {
    } catch (const TooManyColors&) {
      // The input fits its tables by a choice of rectangles and disposals that we do not find.
    }
    if (options_.strip) {
      check(edit(gif_, fresh_sink(), {.strip = true, .limits = options_.encoder.limits}));
      if (size_ < inventory_.size_bytes) return;
    }
    const Sink sink = fresh_sink();
    SourceCursor cursor(gif_);
    for (Bytes piece; !(piece = cursor.read()).empty();) deliver(sink, piece);
    kept_input_ = true;
  }

  void replan() {
    const Sink sink = fresh_sink(inventory_.size_bytes);
    const EncoderOptions options{.effort = options_.encoder.effort, .plays = inventory_.info.plays};
    ThreadPool pool(options_.encoder.threads);
    Planner planner(sink, options, inventory_.aspect_ratio, &inventory_.known, pool);
    Patcher patcher;
    std::uint64_t stored_ms = 0;  // A frame on its own keeps its delay, even a short one.
    std::uint64_t played_ms = 0;
    for (Playback playback(gif_, options_); playback.advance(patcher.coming_extensions());) {
      const Frame& frame = playback.frame();
      const Rect changed = patcher.compare(playback.picture(), frame.changed);
      if (changed.empty()) {
        stored_ms = played_ms += frame.delay_ms;
      } else {
        if (frame.number > 0) planner.add(patcher.cut(stored_ms));
        patcher.apply(playback.picture(), changed);
        stored_ms = frame.stored_delay_ms;
        played_ms = frame.delay_ms;
      }
      report_progress(options_.encoder.progress, frame.number + 1, inventory_.info.frame_count);
    }
    planner.add(patcher.cut(stored_ms));
    planner.finish(patcher.coming_extensions(), false);
  }

  void reencode() {
    EncoderOptions options = options_.encoder;
    options.plays = inventory_.info.plays;
    options.progress = [this](std::uint64_t done, std::uint64_t) {
      report_progress(options_.encoder.progress, done, inventory_.info.frame_count);
      return true;
    };
    const auto frames = [this](Encoder& encoder) {
      for (Playback playback(gif_, options_);
           playback.advance(EncoderAccess::extensions(encoder));) {
        const Frame& frame = playback.frame();
        check(encoder.add_frame(playback.picture().view(), frame.delay_ms, frame.changed));
      }
      return Status{};
    };
    check(encode(frames, fresh_sink(), options));
  }

  const Source& gif_;
  const Sink& sink_;
  const OptimizeOptions& options_;
  Inventory inventory_;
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
