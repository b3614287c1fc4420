/* Writes a GIF of a fade from black to orange to standard output. */
#include <gifwright/gifwright.h>

#include <stdio.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static bool write_to(void* file, const uint8_t* bytes, size_t size) {
  return fwrite(bytes, 1, size, file) == size;
}

int main(void) {
#ifdef _WIN32
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  enum { kSide = 64 };
  static uint8_t pixels[kSide * kSide][4];
  const gw_image picture = {pixels[0], kSide, kSide, sizeof pixels / kSide};
  gw_encoder* encoder = gw_encoder_create((gw_sink){write_to, NULL, stdout}, NULL);
  for (int frame = 0; frame < 30; ++frame) {
    for (int i = 0; i < kSide * kSide; ++i) {
      pixels[i][0] = (uint8_t)(8 * frame);
      pixels[i][1] = (uint8_t)(4 * frame);
      pixels[i][3] = 255;
    }
    gw_encoder_add_frame(encoder, &picture, 1000.0 / 30, NULL);
  }
  /* A failure sticks, so one check at the end does. */
  const gw_error error = gw_encoder_finish(encoder);
  if (error != GW_OK) fprintf(stderr, "%s\n", gw_encoder_status(encoder).message);
  gw_encoder_destroy(encoder);
  return error != GW_OK;
}
