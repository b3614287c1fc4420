#include <gifwright/encoder.hpp>

#include <utility>

#include "base/pixels.hpp"
#include "encode/clip_sequence.hpp"
#include "encode/pipeline.hpp"
#include "format/extensions.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

EncodeSettings live_settings(const EncoderOptions& options) {
  EncodeSettings settings(options);
  settings.is_live = true;
  return settings;
}

}  // namespace

/// All that an Encoder owns when it stands alone.
struct StandaloneParts {
  StandaloneParts(Sink destination, const EncoderOptions& options)
      : sink(std::move(destination)),
        palette(options.palette.begin(), options.palette.end()),
        keep_colors(options.keep_colors.begin(), options.keep_colors.end()),
        settings(live_settings(options)),
        pool(options.threads),
        pipeline(sink, settings, pool),
        feed(settings, pool, pipeline) {
    settings.palette = palette;
    settings.keep_colors = keep_colors;
  }

  Sink sink;
  std::vector<Color> palette;
  std::vector<Color> keep_colors;
  EncodeSettings settings;
  ThreadPool pool;
  Pipeline pipeline;
  Feed feed;
};

/// An Encoder that a ClipSequence has made only passes its frames on.
struct Encoder::State {
  State(FrameReceiver destination, double start_ms)
      : receiver(std::move(destination)), now_ms(start_ms) {}
  State(Sink sink, const EncoderOptions& options)
      : own(std::make_unique<StandaloneParts>(std::move(sink), options)),
        receiver(own->feed.receiver()) {}

  void require_open() const { require(!finished, "the file is finished"); }

  void add(const ImageView& picture, PixelFormat format, double duration_ms,
           std::optional<Rect> changed) {
    require_open();
    require_pixels(picture);
    const Rect whole = rect_of(picture);
    const bool follows = std::exchange(last_size, whole) == whole && changed;
    const TimeSpan time{now_ms, now_ms + duration_ms};
    now_ms = time.to_ms;
    stopped = !receiver.take(
        {picture, follows ? intersect(*changed, whole) : whole, time, time.from_ms, false, format});
    if (stopped) fail({ErrorCode::canceled, "no more frames are needed in this pass"});
  }

  Status status;
  bool finished = false;
  bool stopped = false;
  std::unique_ptr<StandaloneParts> own;
  FrameReceiver receiver;
  double now_ms = 0;
  Rect last_size;
};

bool ClipSequence::play(const TimeSpan& span, Direction /*direction*/,
                        const FrameReceiver& receiver) {
  Encoder::State state(receiver, span.from_ms);
  Encoder encoder(state);
  const Status status = call_back(clip_.play, encoder, span.from_ms, span.to_ms);
  if (encoder.state_ && encoder.state_->stopped) return false;
  check(status);
  check(encoder.finish());
  return true;
}

Encoder::Encoder(Sink sink, const EncoderOptions& options) noexcept
    : state_(make_state<State>(std::move(sink), options)) {
  attempt(state_, [&] {
    validate(options);
    require(options.max_bytes == 0, "max_bytes needs several passes: use encode()");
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
    if (state_->own) state_->own->feed.finish();
  });
  return status();
}

const Status& Encoder::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
