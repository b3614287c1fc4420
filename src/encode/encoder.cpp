#include <gifwright/encoder.hpp>

#include <utility>

#include "base/failure.hpp"
#include "encode/options.hpp"
#include "encode/pipeline.hpp"
#include "format/extensions.hpp"
#include "transform/intake.hpp"

namespace gifwright {

/// All that an Encoder owns when it stands alone, and borrows when encode() has made it.
struct StandaloneParts {
  StandaloneParts(Sink destination, const EncoderOptions& chosen)
      : sink(std::move(destination)),
        palette(chosen.palette.begin(), chosen.palette.end()),
        keep_colors(chosen.keep_colors.begin(), chosen.keep_colors.end()),
        options(chosen),
        pool(options.threads),
        pipeline(sink, options, 0, pool) {
    options.palette = palette;
    options.keep_colors = keep_colors;
  }

  Sink sink;
  std::vector<Color> palette;
  std::vector<Color> keep_colors;
  EncoderOptions options;
  ThreadPool pool;
  Pipeline pipeline;
};

struct Encoder::State {
  State(const EncoderOptions& chosen, ThreadPool& pool, Consumer& destination)
      : options(chosen), intake(chosen, pool), consumer(destination) {}
  State(Sink sink, const EncoderOptions& chosen)
      : own(std::make_unique<StandaloneParts>(std::move(sink), chosen)),
        options(own->options),
        intake(options, own->pool),
        consumer(own->pipeline) {}

  void require_open() const { require(!finished, "the file is finished"); }
  void add(const ImageView& picture, PixelFormat format, double duration_ms,
           std::optional<Rect> changed) {
    require_open();
    consumer.add(intake.take(picture, changed, format), duration_ms);
    report_progress(options.progress, intake.frames(), 0);
  }

  Status status;
  bool finished = false;
  std::unique_ptr<StandaloneParts> own;
  const EncoderOptions& options;
  Intake intake;
  Consumer& consumer;
};

void Consumer::consume(const Clip& clip, double from_ms, double to_ms,
                       const EncoderOptions& options, ThreadPool& pool) {
  Encoder::State state(options, pool, *this);
  Encoder encoder(state);
  check(call_back(clip.play, encoder, from_ms, to_ms));
  check(encoder.finish());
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
    state_->consumer.add_blocks(block);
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
    state_->consumer.add_blocks(blocks);
  });
  return status();
}

Status Encoder::finish() noexcept {
  attempt(state_, [&] {
    state_->require_open();
    state_->finished = true;
    state_->consumer.finish();
  });
  return status();
}

const Status& Encoder::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
