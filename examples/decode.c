/* Decodes a GIF from standard input as it arrives, and lists its frames. */
#include <gifwright/gifwright.h>

#include <stdio.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

int main(void) {
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
#endif
  gw_decoder* decoder = gw_decoder_create(NULL);
  gw_step step = GW_STEP_NEED_MORE;
  while (step == GW_STEP_NEED_MORE) {
    char piece[4096];
    const size_t size = fread(piece, 1, sizeof piece, stdin);
    size > 0 ? gw_decoder_feed(decoder, piece, size) : gw_decoder_finish(decoder);
    while ((step = gw_decoder_next(decoder)) == GW_STEP_READY) {
      const gw_image canvas = gw_decoder_canvas(decoder); /* RGBA, ready to show. */
      printf("%ux%u for %u ms\n", canvas.width, canvas.height, gw_decoder_frame(decoder).delay_ms);
    }
  }
  const gw_status status = gw_decoder_status(decoder);
  if (status.code != GW_OK) fprintf(stderr, "%s\n", status.message);
  gw_decoder_destroy(decoder);
  return status.code != GW_OK;
}
