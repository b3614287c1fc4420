#include "capi/options.hpp"

namespace gifwright::capi {
namespace {

static_assert(GW_DITHER_DIFFUSION == static_cast<int>(Dither::diffusion));
static_assert(GW_FIT_PAD == static_cast<int>(Fit::pad) + 1);
static_assert(GW_FILTER_SMOOTH == static_cast<int>(Filter::smooth));
static_assert(GW_ROTATE_270 == static_cast<int>(Rotation::by_270));
static_assert(GW_FLIP_VERTICAL == static_cast<int>(Flip::vertical));

std::span<const Color> colors_from_c(const gw_color* colors, size_t count) {
  return {reinterpret_cast<const Color*>(colors), colors ? count : 0};
}

}  // namespace

std::optional<Color> from_c(const gw_color* color) {
  return color ? std::optional(Color{color->red, color->green, color->blue}) : std::nullopt;
}

std::optional<Rect> crop_from_c(const gw_rect& crop) {
  return from_c(&crop) == Rect{} ? std::nullopt : from_c(&crop);
}

std::optional<Fit> from_c(gw_fit fit) {
  return fit == GW_FIT_DEFAULT ? std::nullopt : std::optional(static_cast<Fit>(fit - 1));
}

/// In C, the default comes first.
Effort from_c(gw_effort effort) {
  if (effort == GW_EFFORT_DEFAULT) return Effort::normal;
  return effort == GW_EFFORT_FAST ? Effort::fast : static_cast<Effort>(effort);
}

EncoderOptions from_c(const gw_encoder_options& from) {
  EncoderOptions options{.max_bytes = from.max_bytes,
                         .effort = from_c(from.effort),
                         .width = from.width,
                         .height = from.height,
                         .max_colors = from.max_colors,
                         .palette = colors_from_c(from.palette, from.palette_size),
                         .keep_colors = colors_from_c(from.keep_colors, from.keep_color_count),
                         .dither = static_cast<Dither>(from.dither),
                         .plays = from.plays,
                         .speed = or_default(from.speed, 1.0),
                         .fps = from.fps,
                         .interlace = from.interlace,
                         .full_frames = from.full_frames,
                         .keep_duplicates = from.keep_duplicates,
                         .threads = from.threads,
                         .limits = from_c(from.limits),
                         .min_width = from.min_width,
                         .end_pause_ms = from.end_pause_ms,
                         .background = from_c(from.background),
                         .fit = from_c(from.fit),
                         .filter = static_cast<Filter>(from.filter),
                         .rotation = static_cast<Rotation>(from.rotation),
                         .flip = static_cast<Flip>(from.flip)};
  if (from.quality != 0) options.quality = from.quality;
  options.crop = crop_from_c(from.crop);
  options.matte = from_c(from.matte);
  if (from.opaque || from.alpha_threshold != 0) {
    options.alpha_threshold = from.opaque ? 0 : from.alpha_threshold;
  }
  if (from.progress) options.progress = std::bind_front(from.progress, from.user);
  return options;
}

Sink from_c(const gw_sink& from) {
  Sink sink;
  if (from.write) {
    sink.write = [from](Bytes bytes) { return from.write(from.user, bytes.data(), bytes.size()); };
  }
  if (from.restart) sink.restart = std::bind_front(from.restart, from.user);
  return sink;
}

}  // namespace gifwright::capi
