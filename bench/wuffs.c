/* Wuffs as a contender of codec.cpp. bench/decoding.py compiles it into a shared library, with the
 * single C file of a Wuffs release as WUFFS_FILE. */

#define WUFFS_IMPLEMENTATION
#define WUFFS_CONFIG__STATIC_FUNCTIONS
#define WUFFS_CONFIG__MODULES
#define WUFFS_CONFIG__MODULE__BASE
#define WUFFS_CONFIG__MODULE__GIF
#define WUFFS_CONFIG__MODULE__LZW
#include WUFFS_FILE

typedef void (*take_canvas)(void* user, const uint8_t* pixels, size_t size);

typedef struct player {
  wuffs_gif__decoder* decoder;
  wuffs_base__io_buffer input;
  wuffs_base__pixel_buffer canvas;
  wuffs_base__slice_u8 work;
  uint8_t* saved; /* What lies under a frame that is disposed to "previous". */
} player;

/* Copies the RGBA pixels of `area` between two canvases, or clears them if `from` is NULL. */
static void copy_area(uint8_t* to, const uint8_t* from, size_t stride,
                      wuffs_base__rect_ie_u32 area) {
  const size_t size = 4 * (size_t)wuffs_base__rect_ie_u32__width(&area);
  for (size_t y = area.min_incl_y; y < area.max_excl_y; ++y) {
    const size_t at = y * stride + 4 * (size_t)area.min_incl_x;
    from ? memcpy(to + at, from + at, size) : memset(to + at, 0, size);
  }
}

/* Wuffs leaves disposal to its caller. Only the frame's own rectangle is saved and restored. */
static bool play_frames(player* self, bool to_rgba, take_canvas take, void* user) {
  const wuffs_base__table_u8 plane = wuffs_base__pixel_buffer__plane(&self->canvas, 0);
  const size_t size = plane.stride * plane.height;
  for (;;) {
    wuffs_base__frame_config frame;
    const wuffs_base__status found =
        wuffs_gif__decoder__decode_frame_config(self->decoder, &frame, &self->input);
    if (found.repr) return found.repr == wuffs_base__note__end_of_data;

    const wuffs_base__rect_ie_u32 area = wuffs_base__frame_config__bounds(&frame);
    const int disposal =
        to_rgba ? wuffs_base__frame_config__disposal(&frame) : WUFFS_BASE__ANIMATION_DISPOSAL__NONE;
    const bool restores = disposal == WUFFS_BASE__ANIMATION_DISPOSAL__RESTORE_PREVIOUS;
    if (restores) {
      if (!self->saved && !(self->saved = malloc(size))) return false;
      copy_area(self->saved, plane.ptr, plane.stride, area);
    }
    const bool blends = to_rgba && !wuffs_base__frame_config__overwrite_instead_of_blend(&frame);
    const wuffs_base__pixel_blend blend =
        blends ? WUFFS_BASE__PIXEL_BLEND__SRC_OVER : WUFFS_BASE__PIXEL_BLEND__SRC;
    if (wuffs_gif__decoder__decode_frame(self->decoder, &self->canvas, &self->input, blend,
                                         self->work, NULL)
            .repr) {
      return false;
    }
    take(user, plane.ptr, size);
    if (disposal != WUFFS_BASE__ANIMATION_DISPOSAL__NONE) {
      copy_area(plane.ptr, restores ? self->saved : NULL, plane.stride, area);
    }
  }
}

/* Hands `take` the canvas after each frame, as RGBA or as indices. False if Wuffs refuses the file.
 */
bool play_with_wuffs(const uint8_t* gif, size_t size, bool to_rgba, take_canvas take, void* user) {
  player self = {.decoder = wuffs_gif__decoder__alloc(),
                 .input = wuffs_base__ptr_u8__reader((uint8_t*)gif, size, true)};
  wuffs_base__image_config image;
  uint8_t* pixels = NULL;
  bool played = false;
  if (self.decoder &&
      !wuffs_gif__decoder__decode_image_config(self.decoder, &image, &self.input).repr) {
    wuffs_base__pixel_config* config = &image.pixcfg;
    wuffs_base__pixel_config__set(config,
                                  to_rgba ? WUFFS_BASE__PIXEL_FORMAT__RGBA_NONPREMUL
                                          : WUFFS_BASE__PIXEL_FORMAT__INDEXED__BGRA_BINARY,
                                  WUFFS_BASE__PIXEL_SUBSAMPLING__NONE,
                                  wuffs_base__pixel_config__width(config),
                                  wuffs_base__pixel_config__height(config));
    const size_t bytes = wuffs_base__pixel_config__pixbuf_len(config);
    const size_t work_bytes = wuffs_gif__decoder__workbuf_len(self.decoder).max_incl;
    pixels = calloc(bytes + work_bytes, 1);
    if (pixels && !wuffs_base__pixel_buffer__set_from_slice(
                       &self.canvas, config, wuffs_base__make_slice_u8(pixels, bytes))
                       .repr) {
      self.work = wuffs_base__make_slice_u8(pixels + bytes, work_bytes);
      played = play_frames(&self, to_rgba, take, user);
    }
  }
  free(self.saved);
  free(pixels);
  free(self.decoder);
  return played;
}
