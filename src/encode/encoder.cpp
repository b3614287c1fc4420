#include <gifwright/encoder.hpp>

#include <cmath>
#include <utility>

#include "encode/pipeline.hpp"
#include "format/extensions.hpp"

namespace gifwright {

void validate(const EncoderOptions& options) {
  const double quality = options.quality.value_or(100);
  require(quality >= 1 && quality <= 100, "the quality must lie between 1 and 100");
  require(options.effort <= Effort::max, "the effort is unknown");
  require(options.dither <= Dither::diffusion, "the dither is unknown");
  require(options.max_colors != 1 && options.max_colors <= kMaxColors,
          "the number of colors must lie between 2 and 256");
  require(options.plays <= kMaxPlays, "GIF cannot hold more than 65536 plays");
  require(options.speed > 0 && std::isfinite(options.speed), "the speed must be above 0");
  require(options.fps == 0 || (options.fps >= 1e-6 && options.fps <= 1e6),
          "the frame rate must be above 0, and at most a million");

  ColorSet colors(options.keep_colors);
  require(colors.size() < (options.max_colors != 0 ? options.max_colors : kMaxColors),
          "the colors to keep leave no room for others");
  for (const Color color : options.palette) {
    require(colors.insert(to_pixel(color)).has_value(),
            "the palette and the colors to keep are more than 256");
  }
  require(options.max_colors == 0 || colors.size() <= options.max_colors,
          "the palette has more than the number of colors asked for");
}

void report_progress(const Progress& progress, std::uint64_t done, std::uint64_t total) {
  if (progress && !progress(done, total)) fail({ErrorCode::canceled, "canceled"});
}

Encoder::State::State(Sink destination, const EncoderOptions& chosen)
    : sink(std::move(destination)),
      palette(chosen.palette.begin(), chosen.palette.end()),
      keep_colors(chosen.keep_colors.begin(), chosen.keep_colors.end()),
      options(chosen),
      pool(options.threads),
      intake(options, pool),
      planner(sink, options, 0, nullptr, pool),
      timeline(options, [this](Patch patch) { planner.add(std::move(patch)); }) {
  options.palette = palette;
  options.keep_colors = keep_colors;
}

Encoder::Encoder(Sink sink, const EncoderOptions& options) noexcept
    : state_(make_state<State>(std::move(sink), options)) {
  attempt(state_, [&] {
    validate(options);
    require(options.max_bytes == 0, "max_bytes needs several passes: use encode()");
  });
}

Encoder::Encoder(Encoder&& other) noexcept = default;
Encoder& Encoder::operator=(Encoder&& other) noexcept = default;
Encoder::~Encoder() = default;

Status Encoder::add_frame(const ImageView& picture, double duration_ms,
                          std::optional<Rect> changed) noexcept {
  attempt(state_, [&] {
    require(!state_->finished, "the file is finished");
    const Picture& prepared = state_->intake.take(picture, changed);
    if (state_->survey) {
      state_->survey->add(prepared);
    } else {
      state_->timeline.add(prepared, prepared.rect(), duration_ms);
    }
    report_progress(state_->options.progress, state_->intake.frames(), 0);
  });
  return status();
}

Status Encoder::add_comment(std::string_view text) noexcept {
  attempt(state_, [&] {
    require(!state_->finished, "the file is finished");
    emit_comment(text, state_->timeline.coming_extensions());
  });
  return status();
}

Status Encoder::add_extension(const Extension& extension) noexcept {
  attempt(state_, [&] {
    require(!state_->finished, "the file is finished");
    require(extension.label != kControlLabel, "the Encoder makes its own graphic control blocks");
    require(is_framed(extension.sub_blocks), "the extension's sub-blocks do not match their sizes");
    if (!read_plays(extension)) emit_extension(extension, state_->timeline.coming_extensions());
  });
  return status();
}

Status Encoder::finish() noexcept {
  attempt(state_, [&] {
    require(!std::exchange(state_->finished, true), "the file is finished");
    require(state_->intake.frames() > 0, "a GIF needs at least one frame");
    state_->timeline.finish();
    state_->planner.finish(state_->timeline.coming_extensions(), state_->intake.frames() == 1);
  });
  return status();
}

const Status& Encoder::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
