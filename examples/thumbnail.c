/* Makes a thumbnail of a GIF that nobody vouches for. It reads the GIF from standard input, and
 * writes a PAM picture. usage: thumbnail OUTPUT [PROFILE], where PROFILE gets any ICC profile */
#include <gifwright/gifwright.h>

#include <stdio.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { LONGEST_SIDE = 64 };

static void save_profile(void* path, const gw_extension* extension) {
  FILE* file = path && extension->kind == GW_EXTENSION_ICC ? fopen(path, "wb") : NULL;
  if (!file) return;
  fwrite(extension->payload, 1, extension->payload_size, file);
  fclose(file);
}

/* Writes the mean of the canvas's pixels in a square, which the canvas's edge may cut. */
static void put_mean(const gw_image* canvas, uint32_t left, uint32_t top, uint32_t side, FILE* to) {
  uint64_t sums[4] = {0};
  uint64_t count = 0;
  for (uint32_t y = top; y < top + side && y < canvas->height; ++y) {
    for (uint32_t x = left; x < left + side && x < canvas->width; ++x, ++count) {
      for (int i = 0; i < 4; ++i) sums[i] += canvas->pixels[y * canvas->stride_bytes + 4 * x + i];
    }
  }
  /* A transparent pixel is all zeros, so it adds nothing to the color. */
  for (int i = 0; i < 3; ++i) fputc(sums[3] ? (int)(sums[i] * 255 / sums[3]) : 0, to);
  fputc(count ? (int)(sums[3] / count) : 0, to);
}

static bool write_shrunk(const gw_image* canvas, const char* path) {
  const uint32_t longest = canvas->width > canvas->height ? canvas->width : canvas->height;
  const uint32_t side = (longest + LONGEST_SIDE - 1) / LONGEST_SIDE;
  FILE* to = side > 0 ? fopen(path, "wb") : NULL;
  if (!to) return false;
  fprintf(to, "P7\nWIDTH %u\nHEIGHT %u\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
          (canvas->width + side - 1) / side, (canvas->height + side - 1) / side);
  for (uint32_t y = 0; y < canvas->height; y += side) {
    for (uint32_t x = 0; x < canvas->width; x += side) put_mean(canvas, x, y, side, to);
  }
  return fclose(to) == 0;
}

int main(int argc, char** argv) {
  if (argc < 2) {
    fprintf(stderr, "usage: thumbnail OUTPUT [PROFILE] <GIF\n");
    return 2;
  }
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
  gw_decoder_options options = {0};
  options.limits.max_pixels = 16000000;
  options.limits.max_frames = 10000;
  options.limits.max_total_pixels = 1000000000;

  options.on_extension = save_profile;
  options.user = argv[2];

  options.forward_only = true;
  gw_decoder* decoder = gw_decoder_create(&options);
  gw_step step = GW_STEP_NEED_MORE;
  while ((step = gw_decoder_next(decoder)) == GW_STEP_NEED_MORE) {
    char piece[4096];
    const size_t size = fread(piece, 1, sizeof piece, stdin);
    size > 0 ? gw_decoder_feed(decoder, piece, size) : gw_decoder_finish(decoder);
  }
  const gw_image canvas = gw_decoder_canvas(decoder);
  const bool written = step == GW_STEP_READY && write_shrunk(&canvas, argv[1]);

  if (!written) {
    const gw_status status = gw_decoder_status(decoder);
    fprintf(stderr, "%s\n", status.code != GW_OK ? status.message : "no picture was written");
  }
  gw_decoder_destroy(decoder);
  return !written;
}
