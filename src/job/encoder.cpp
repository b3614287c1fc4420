#include <gifwright/encoder.hpp>

#include <utility>

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "encode/planner.hpp"
#include "format/extensions.hpp"
#include "format/syntax.hpp"
#include "job/clip_sequence.hpp"
#include "job/plan.hpp"

namespace gifwright {

/// All that an Encoder owns when it stands alone.
struct StandaloneParts {
  StandaloneParts(Sink destination, const Request& request)
      : sink(std::move(destination)),
        plan(make_plan(request, {.is_live = true}, Output::gif).encoding),
        pool(request.threads),
        planner(sink, plan.coding, plan.file, pool),
        timeline(plan.timing, plan.pictures, plan.merging(), pool,
                 std::bind_front(&Planner::add, &planner)) {}

  Sink sink;
  const EncodePlan plan;
  ThreadPool pool;
  Planner planner;
  Timeline timeline;
};

/// An Encoder that a ClipSequence has made only passes its frames on.
struct Encoder::State {
  void require_open() const { require(!finished, "the file is finished"); }

  void add(const ImageView& picture, PixelFormat format, double duration_ms,
           std::optional<Rect> changed) {
    require_open();
    require_pixels(picture);
    const Rect whole = rect_of(picture);
    const bool follows = std::exchange(last_size, whole) == whole && changed;
    const TimeSpan time{now_ms, now_ms + duration_ms};
    now_ms = time.to_ms;
    stopped = !receiver.take({.picture = picture,
                              .changed = follows ? intersect(*changed, whole) : whole,
                              .time = time,
                              .input_ms = time.from_ms,
                              .format = format});
    if (stopped) fail({ErrorCode::canceled, "no more frames are needed in this pass"});
    report_progress(progress, ++frames, 0);
  }

  Status status;
  bool finished = false;
  bool stopped = false;
  std::unique_ptr<StandaloneParts> own;
  FrameReceiver receiver;
  Progress progress;
  std::uint64_t frames = 0;
  double now_ms = 0;
  Rect last_size;
};

bool ClipSequence::play(const TimeSpan& /*span*/, Direction /*direction*/,
                        const FrameReceiver& receiver) {
  Encoder::State state;
  state.receiver = receiver;
  Encoder encoder(state);
  const Status status = call_back(clip_.play, encoder, 0.0, kForever);
  if (encoder.state_ && encoder.state_->stopped) return false;
  check(status);
  check(encoder.finish());
  return true;
}

Encoder::Encoder(Sink sink, const EncoderOptions& options) noexcept : state_(make_state<State>()) {
  attempt(state_, [&] {
    const Request request = request_from(options);
    check_request(request);
    require(options.max_bytes == 0, "max_bytes needs several passes: use encode()");
    state_->own = std::make_unique<StandaloneParts>(std::move(sink), request);
    state_->receiver = state_->own->timeline.receiver();
    state_->progress = options.progress;
  });
}

Encoder::Encoder(State& state) : state_(std::make_unique<State>(std::move(state))) {}

Encoder::Encoder(Encoder&& other) noexcept = default;
Encoder& Encoder::operator=(Encoder&& other) noexcept = default;
Encoder::~Encoder() = default;

Status Encoder::add_frame(const ImageView& picture, double duration_ms,
                          std::optional<Rect> changed) noexcept {
  attempt(state_, [&] { state_->add(picture, PixelFormat::rgba, duration_ms, changed); });
  return status();
}

Status Encoder::add_bgra_frame(const ImageView& picture, double duration_ms,
                               std::optional<Rect> changed) noexcept {
  attempt(state_, [&] { state_->add(picture, PixelFormat::bgra, duration_ms, changed); });
  return status();
}

Status Encoder::add_comment(std::string_view text) noexcept {
  attempt(state_, [&] {
    state_->require_open();
    ByteVector block;
    emit_comment(text, block);
    state_->receiver.take_blocks(block);
  });
  return status();
}

Status Encoder::add_extension(const Extension& extension) noexcept {
  attempt(state_, [&] {
    state_->require_open();
    require(extension.label != kControlLabel, "the Encoder makes its own graphic control blocks");
    require(is_framed(extension.sub_blocks), "the extension's sub-blocks do not match their sizes");
    ByteVector blocks;
    if (!read_plays(extension)) emit_extension(extension, blocks);
    state_->receiver.take_blocks(blocks);
  });
  return status();
}

Status Encoder::finish() noexcept {
  attempt(state_, [&] {
    state_->require_open();
    state_->finished = true;
    if (state_->own) state_->own->planner.finish(state_->own->timeline.finish());
  });
  return status();
}

const Status& Encoder::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
