#include <gifwright/optimize.hpp>

#include <cstdlib>

#include "capi/convert.hpp"

using namespace gifwright;

static_assert(GW_DITHER_DIFFUSION == static_cast<int>(Dither::diffusion));

/// gw_encode() lends its own Encoder, so a handle does not always own one.
struct gw_encoder {
  std::unique_ptr<Encoder> owned;
  Encoder* encoder;
};

namespace {

std::span<const Color> colors_from_c(const gw_color* colors, size_t count) {
  return {reinterpret_cast<const Color*>(colors), colors ? count : 0};
}

/// In C, the default comes first.
Effort effort_from_c(gw_effort effort) {
  if (effort == GW_EFFORT_DEFAULT) return Effort::normal;
  return effort == GW_EFFORT_FAST ? Effort::fast : static_cast<Effort>(effort);
}

EncoderOptions options_from_c(const gw_encoder_options& from) {
  EncoderOptions options{.max_bytes = from.max_bytes,
                         .effort = effort_from_c(from.effort),
                         .width = from.width,
                         .height = from.height,
                         .max_colors = from.max_colors,
                         .palette = colors_from_c(from.palette, from.palette_size),
                         .keep_colors = colors_from_c(from.keep_colors, from.keep_color_count),
                         .dither = static_cast<Dither>(from.dither),
                         .plays = from.plays,
                         .speed = capi::or_default(from.speed, 1.0),
                         .fps = from.fps,
                         .interlace = from.interlace,
                         .full_frames = from.full_frames,
                         .keep_duplicates = from.keep_duplicates,
                         .threads = from.threads,
                         .limits = capi::from_c(from.limits)};
  if (from.quality != 0) options.quality = from.quality;
  if (capi::from_c(&from.crop) != Rect{}) options.crop = capi::from_c(&from.crop);
  if (from.matte) options.matte = Color{from.matte->red, from.matte->green, from.matte->blue};
  if (from.opaque || from.alpha_threshold != 0) {
    options.alpha_threshold = from.opaque ? 0 : from.alpha_threshold;
  }
  if (from.progress) options.progress = std::bind_front(from.progress, from.user);
  return options;
}

Sink sink_from_c(const gw_sink& from) {
  Sink sink;
  if (from.write) {
    sink.write = [from](Bytes bytes) { return from.write(from.user, bytes.data(), bytes.size()); };
  }
  if (from.restart) sink.restart = std::bind_front(from.restart, from.user);
  return sink;
}

bool append_to_buffer(void* user, const uint8_t* bytes, size_t size) {
  gw_buffer& buffer = *static_cast<gw_buffer*>(user);
  if (size > buffer.capacity - buffer.size) {
    const size_t capacity = std::max(buffer.size + size, 2 * buffer.capacity);
    void* grown = std::realloc(buffer.data, capacity);
    if (!grown) return false;
    buffer = {static_cast<uint8_t*>(grown), buffer.size, capacity};
  }
  std::copy_n(bytes, size, buffer.data + buffer.size);
  buffer.size += size;
  return true;
}

bool empty_buffer(void* user) {
  static_cast<gw_buffer*>(user)->size = 0;
  return true;
}

}  // namespace

gw_sink gw_buffer_sink(gw_buffer* buffer) {
  return buffer ? gw_sink{append_to_buffer, empty_buffer, buffer} : gw_sink{};
}

void gw_buffer_free(gw_buffer* buffer) {
  if (buffer) std::free(std::exchange(*buffer, {}).data);
}

gw_encoder* gw_encoder_create(gw_sink sink, const gw_encoder_options* options) {
  std::unique_ptr<gw_encoder> handle;
  static_cast<void>(guarded([&] {
    auto owned =
        std::make_unique<Encoder>(sink_from_c(sink), options_from_c(capi::or_zeros(options)));
    Encoder* encoder = owned.get();
    handle = std::make_unique<gw_encoder>(gw_encoder{std::move(owned), encoder});
  }));
  return handle.release();
}

void gw_encoder_destroy(gw_encoder* encoder) { delete encoder; }

gw_error gw_encoder_add_frame(gw_encoder* encoder, const gw_image* picture, double duration_ms,
                              const gw_rect* changed) {
  if (!encoder) return GW_ERROR_OUT_OF_MEMORY;
  const gw_image from = capi::or_zeros(picture);
  return capi::report(
      encoder->encoder->add_frame({from.pixels, from.width, from.height, from.stride_bytes},
                                  duration_ms, capi::from_c(changed)));
}

gw_error gw_encoder_add_comment(gw_encoder* encoder, const char* text) {
  return capi::report(encoder ? encoder->encoder->add_comment(text ? text : "") : kOutOfMemory);
}

gw_error gw_encoder_finish(gw_encoder* encoder) {
  return capi::report(encoder ? encoder->encoder->finish() : kOutOfMemory);
}

gw_status gw_encoder_status(const gw_encoder* encoder) {
  return capi::to_c(encoder ? encoder->encoder->status() : kOutOfMemory);
}

gw_error gw_encode(gw_frame_producer frames, void* user, gw_sink sink,
                   const gw_encoder_options* options, gw_status* status) {
  const auto produce = [&](Encoder& encoder) {
    gw_encoder lent{nullptr, &encoder};
    if (frames(user, &lent) || !encoder.status().ok()) return encoder.status();
    return Status{ErrorCode::callback_failed, "the frames could not be produced"};
  };
  const Status result = guarded([&] {
    check(encode(frames ? FrameProducer(produce) : nullptr, sink_from_c(sink),
                 options_from_c(capi::or_zeros(options))));
  });
  return capi::report(result, status);
}

gw_error gw_optimize(const void* gif, size_t size, gw_sink sink, const gw_optimize_options* options,
                     gw_optimize_report* report, gw_status* status) {
  const gw_optimize_options chosen = capi::or_zeros(options);
  OptimizeReport found;
  const Status result = guarded([&] {
    check(optimize(memory_source(capi::from_c(gif, size)), sink_from_c(sink),
                   {options_from_c(chosen.encoder), chosen.strip}, &found));
  });
  if (report) {
    *report = {found.input_bytes,        found.output_bytes,  found.kept_input,
               found.damage.has_value(), found.dropped_bytes, {}};
  }
  return capi::report(result, status);
}
