/* Fits two seconds of moving rings into 40 kB, writes them to the file that is named, and prints
 * the width and the quality that were chosen. */
#include <gifwright/gifwright.h>

#include <stdio.h>

enum { kSide = 160, kFrames = 20 };

static gw_step next(void* number, gw_image* picture, double* duration_ms) {
  static uint8_t pixels[kSide * kSide][4];
  const int frame = (*(int*)number)++;
  for (int i = 0; i < kSide * kSide; ++i) {
    const int x = i % kSide, y = i / kSide;
    pixels[i][0] = (uint8_t)((x * x + y * y) / 64 + 6 * frame);
    pixels[i][1] = (uint8_t)y;
    pixels[i][3] = 255;
  }
  *picture = (gw_image){pixels[0], kSide, kSide, sizeof pixels / kSide};
  *duration_ms = 100;
  return frame < kFrames ? GW_STEP_READY : GW_STEP_FINISHED;
}

static double seek(void* number, double time_ms) {
  *(int*)number = (int)time_ms / 100;
  return 100.0 * *(int*)number;
}

int main(int argc, char** argv) {
  int number = 0;
  gw_buffer gif = {0};
  gw_job* job = gw_job_create();
  const gw_frame_source frames = {
      .kind = GW_SOURCE_ANIMATION, .next = next, .seek = seek, .user = &number};
  const bool failed = gw_job_set(job, "max-size", "40k") || gw_job_set(job, "min-width", "64") ||
                      gw_job_add_frames(job, &frames) || gw_job_run(job, gw_buffer_sink(&gif));
  const gw_job_report report = gw_job_get_report(job);
  failed ? fprintf(stderr, "%s\n", gw_job_status(job).message)
         : printf("width %u, quality %.0f\n", report.width, report.quality);
  gw_job_destroy(job);

  FILE* file = failed || argc < 2 ? NULL : fopen(argv[1], "wb");
  const bool saved = file && fwrite(gif.data, 1, gif.size, file) == gif.size && fclose(file) == 0;
  gw_buffer_free(&gif);
  return !saved;
}
