#include <cstdlib>

#include "capi/options.hpp"

using namespace gifwright;

/// gw_encode() lends its own Encoder, so a handle does not always own one.
struct gw_encoder {
  std::unique_ptr<Encoder> owned;
  Encoder* encoder;
};

namespace {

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
        std::make_unique<Encoder>(capi::from_c(sink), capi::from_c(capi::or_zeros(options)));
    Encoder* encoder = owned.get();
    handle = std::make_unique<gw_encoder>(gw_encoder{std::move(owned), encoder});
  }));
  return handle.release();
}

void gw_encoder_destroy(gw_encoder* encoder) { delete encoder; }

gw_error gw_encoder_add_frame(gw_encoder* encoder, const gw_image* picture, double duration_ms,
                              const gw_rect* changed) {
  if (!encoder) return GW_ERROR_OUT_OF_MEMORY;
  return capi::report(
      encoder->encoder->add_frame(capi::from_c(picture), duration_ms, capi::from_c(changed)));
}

gw_error gw_encoder_add_bgra_frame(gw_encoder* encoder, const gw_image* picture, double duration_ms,
                                   const gw_rect* changed) {
  if (!encoder) return GW_ERROR_OUT_OF_MEMORY;
  return capi::report(
      encoder->encoder->add_bgra_frame(capi::from_c(picture), duration_ms, capi::from_c(changed)));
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
    check(encode(frames ? FrameProducer(produce) : nullptr, capi::from_c(sink),
                 capi::from_c(capi::or_zeros(options))));
  });
  return capi::report(result, status);
}
