/* Prints all that the C API shows of each GIF, with hashes for the pixels, so that two builds of
 * the decoder can be compared. usage: frames FILE... */
#include <gifwright/gifwright.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Files up to this size are also fed in pieces, played backwards and read strictly. */
enum { SMALL_SIZE = 1 << 16, PIECE_SIZE = 199, FRAMES_BACKWARDS = 12 };

static uint64_t mix(uint64_t hash, uint64_t word) {
  return ((hash << 23 | hash >> 41) ^ word) * UINT64_C(0x9E3779B97F4A7C15);
}

static void print_area(const gw_decoder* decoder, gw_rect area) {
  const gw_image canvas = gw_decoder_canvas(decoder);
  const size_t size = (size_t)area.width * 4;
  uint64_t hash = 1;
  for (uint32_t y = area.top; y < area.top + area.height; ++y) {
    const uint8_t* row = canvas.pixels + y * canvas.stride_bytes + (size_t)area.left * 4;
    uint64_t word = 0;
    for (size_t x = 0; x + 8 <= size; x += 8) {
      memcpy(&word, row + x, 8);
      hash = mix(hash, word);
    }
    if (size % 8 != 0) memcpy(&word, row + size - 4, 4);
    hash = mix(hash, word);
  }
  printf(" %ux%u+%u+%u %016" PRIx64 "\n", area.width, area.height, area.left, area.top, hash);
}

static void print_frame(const gw_decoder* decoder) {
  const gw_frame frame = gw_decoder_frame(decoder);
  printf("frame %u, %u ms, damaged %d:", frame.number, frame.delay_ms, frame.damaged);
  print_area(decoder, frame.changed);
}

static void print_end(gw_decoder* decoder) {
  const gw_image canvas = gw_decoder_canvas(decoder);
  const gw_info info = gw_decoder_info(decoder);
  printf("%u frames, %u plays:", info.frame_count, info.plays);
  print_area(decoder, (gw_rect){0, 0, canvas.width, canvas.height});
  gw_finding finding;
  for (size_t i = 0; gw_decoder_finding(decoder, i, &finding); ++i) {
    printf("%s at %" PRIu64 " in %" PRId64 "\n", finding.name, finding.offset, finding.frame);
  }
  printf("status: %s\n", gw_decoder_status(decoder).message);
  gw_decoder_destroy(decoder);
}

static void play(const uint8_t* gif, size_t size, bool strict) {
  gw_decoder* decoder = gw_decoder_create(&(gw_decoder_options){.strict = strict});
  gw_decoder_open(decoder, gif, size);
  while (gw_decoder_next(decoder) == GW_STEP_READY) print_frame(decoder);
  for (uint32_t number = size <= SMALL_SIZE ? FRAMES_BACKWARDS : 0; number > 0; --number) {
    if (gw_decoder_seek(decoder, number - 1) == GW_STEP_READY) print_frame(decoder);
  }
  print_end(decoder);
}

static void play_in_pieces(const uint8_t* gif, size_t size) {
  gw_decoder* decoder = gw_decoder_create(&(gw_decoder_options){.forward_only = true});
  for (size_t at = 0; at < size; at += PIECE_SIZE) {
    gw_decoder_feed(decoder, gif + at, size - at < PIECE_SIZE ? size - at : PIECE_SIZE);
    if (size - at <= PIECE_SIZE) gw_decoder_finish(decoder);
    while (gw_decoder_next(decoder) == GW_STEP_READY) print_frame(decoder);
    print_area(decoder, gw_decoder_preview(decoder));
  }
  print_end(decoder);
}

int main(int argc, char** argv) {
  static uint8_t gif[1 << 26];
  for (int i = 1; i < argc; ++i) {
    FILE* file = fopen(argv[i], "rb");
    if (!file) return EXIT_FAILURE;
    const size_t size = fread(gif, 1, sizeof gif, file);
    fclose(file);
    gw_info info;
    const gw_error code = gw_probe(gif, size, NULL, &info, NULL);
    printf("== %s: %s, %" PRIu64 " ms, version %s\n", argv[i], gw_error_text(code),
           info.duration_ms, gw_version());
    play(gif, size, false);
    if (size > SMALL_SIZE) continue;
    play(gif, size, true);
    play_in_pieces(gif, size);
  }
  return EXIT_SUCCESS;
}
