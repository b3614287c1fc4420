#include <gifwright/decoder.hpp>

#include "capi/convert.hpp"

using namespace gifwright;

static_assert(GW_STEP_FAILED == static_cast<int>(Step::failed));
static_assert(GW_RGB24 == static_cast<int>(PixelFormat::rgb24));

struct gw_decoder : Decoder {
  using Decoder::Decoder;
};

gw_decoder* gw_decoder_create(const gw_decoder_options* options) {
  const gw_decoder_options chosen = capi::or_zeros(options);
  std::unique_ptr<gw_decoder> decoder;
  static_cast<void>(guarded([&] {
    decoder = std::make_unique<gw_decoder>(DecoderOptions{
        .limits = capi::from_c(chosen.limits),
        .strict = chosen.strict,
        .seekable = !chosen.forward_only,
        .snapshot_budget_bytes =
            capi::or_default(chosen.snapshot_budget_bytes, DecoderOptions{}.snapshot_budget_bytes),
        .threads = chosen.threads,
        .on_extension = capi::from_c(chosen.on_extension, chosen.user)});
  }));
  return decoder.release();
}

void gw_decoder_destroy(gw_decoder* decoder) { delete decoder; }

void gw_decoder_reset(gw_decoder* decoder) {
  if (decoder) decoder->reset();
}

void gw_decoder_open(gw_decoder* decoder, const void* gif, size_t size) {
  if (decoder) decoder->open(capi::from_c(gif, size));
}

void gw_decoder_feed(gw_decoder* decoder, const void* piece, size_t size) {
  if (decoder) decoder->feed(capi::from_c(piece, size));
}

void gw_decoder_finish(gw_decoder* decoder) {
  if (decoder) decoder->finish();
}

gw_error gw_decoder_keep_good_frames(gw_decoder* decoder, gw_status* status) {
  return capi::report(decoder ? decoder->keep_good_frames() : kOutOfMemory, status);
}

gw_step gw_decoder_next(gw_decoder* decoder) {
  return decoder ? static_cast<gw_step>(decoder->next()) : GW_STEP_FAILED;
}

gw_rect gw_decoder_preview(gw_decoder* decoder) {
  return capi::to_c(decoder ? decoder->preview() : Rect{});
}

void gw_decoder_rewind(gw_decoder* decoder) {
  if (decoder) decoder->rewind();
}

gw_step gw_decoder_seek(gw_decoder* decoder, uint32_t number) {
  return decoder ? static_cast<gw_step>(decoder->seek(number)) : GW_STEP_FAILED;
}

int64_t gw_decoder_frame_at(const gw_decoder* decoder, uint64_t time_ms) {
  return decoder ? capi::or_minus_one(decoder->frame_at(time_ms)) : -1;
}

gw_cue gw_decoder_play_to(gw_decoder* decoder, uint64_t time_ms) {
  const Cue cue = decoder ? decoder->play_to(time_ms) : Cue{};
  return {static_cast<gw_step>(cue.step), cue.wait_ms, cue.late_ms, capi::to_c(cue.changed)};
}

gw_frame gw_decoder_frame(const gw_decoder* decoder) {
  const Frame frame = decoder ? decoder->frame() : Frame{};
  return {frame.number,
          frame.delay_ms,
          frame.stored_delay_ms,
          frame.start_ms,
          capi::to_c(frame.changed),
          capi::to_c(frame.rect),
          static_cast<int>(capi::or_minus_one(frame.transparent_index)),
          static_cast<uint8_t>(frame.disposal),
          frame.interlaced,
          frame.damaged,
          {}};
}

gw_image gw_decoder_canvas(const gw_decoder* decoder) {
  const ImageView view = decoder ? decoder->canvas() : ImageView{};
  return {view.pixels, view.width, view.height, view.stride_bytes};
}

gw_error gw_decoder_copy_to(const gw_decoder* decoder, const gw_surface* target,
                            const gw_rect* area, gw_status* status) {
  if (!decoder) return capi::report(kOutOfMemory, status);
  const gw_surface to = capi::or_zeros(target);
  const Surface surface{static_cast<uint8_t*>(to.pixels), to.width, to.height, to.stride_bytes,
                        static_cast<PixelFormat>(to.format)};
  return capi::report(decoder->copy_to(surface, capi::from_c(area)), status);
}

bool gw_decoder_indices(gw_decoder* decoder, gw_indices* indices) {
  const Indices* found = decoder && indices ? decoder->indices() : nullptr;
  if (!found) return false;
  *indices = {found->pixels.data(), found->pixels.size(),
              reinterpret_cast<const gw_color*>(found->table.data()), found->table.size(),
              found->missing};
  return true;
}

gw_info gw_decoder_info(const gw_decoder* decoder) {
  return capi::to_c(decoder ? decoder->info() : Info{});
}

bool gw_decoder_finding(const gw_decoder* decoder, size_t index, gw_finding* finding) {
  if (!decoder || !finding || index >= decoder->findings().size()) return false;
  const Finding& found = decoder->findings()[index];
  *finding = {name(found.oddity), describe(found.oddity), is_damage(found.oddity), found.offset,
              capi::or_minus_one(found.frame)};
  return true;
}

gw_status gw_decoder_status(const gw_decoder* decoder) {
  return capi::to_c(decoder ? decoder->status() : kOutOfMemory);
}
