/* A GIF player. Space pauses, the arrow keys step, Home goes to the start, and Escape quits.
 * usage: player FILE [--paused] */
#include <SDL.h>
#include <gifwright/gifwright.h>

#include <stdio.h>
#include <string.h>

typedef struct player {
  gw_decoder* decoder;
  SDL_Window* window;
  SDL_Surface* picture;
  uint64_t time_ms; /* In the animation. */
  bool paused;
} player;

static bool show(player* self, const gw_rect* changed) {
  const gw_surface target = {self->picture->pixels, (uint32_t)self->picture->w,
                             (uint32_t)self->picture->h, (size_t)self->picture->pitch, GW_RGBA};
  gw_decoder_copy_to(self->decoder, &target, changed, NULL);
  SDL_Surface* screen = SDL_GetWindowSurface(self->window);
  if (!screen) return false;
  SDL_FillRect(screen, NULL, SDL_MapRGB(screen->format, 255, 255, 255));
  SDL_BlitSurface(self->picture, NULL, screen, NULL);
  return SDL_UpdateWindowSurface(self->window) == 0;
}

static void pause_at(player* self, uint32_t number) {
  self->paused = true;
  gw_decoder_seek(self->decoder, number % gw_decoder_info(self->decoder).frame_count);
  show(self, NULL);
  self->time_ms = gw_decoder_frame(self->decoder).start_ms;
}

/* Returns false to quit. */
static bool handle(player* self, const SDL_Event* event) {
  if (event->type != SDL_KEYDOWN) return event->type != SDL_QUIT;
  const SDL_Keycode key = event->key.keysym.sym;
  const uint32_t number = gw_decoder_frame(self->decoder).number;
  if (key == SDLK_SPACE) self->paused = !self->paused;
  if (key == SDLK_RIGHT) pause_at(self, number + 1);
  if (key == SDLK_LEFT) pause_at(self, number + gw_decoder_info(self->decoder).frame_count - 1);
  if (key == SDLK_HOME) pause_at(self, 0);
  return key != SDLK_ESCAPE;
}

static bool play(player* self, const char* title) {
  const gw_info info = gw_decoder_info(self->decoder);
  const int width = (int)info.width;
  const int height = (int)info.height;
  self->window =
      SDL_CreateWindow(title, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height, 0);
  self->picture = SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGBA32);
  if (!self->window || !self->picture) return false;

  uint64_t then = SDL_GetTicks64();
  for (;;) {
    const gw_cue cue = gw_decoder_play_to(self->decoder, self->time_ms);
    if (cue.step == GW_STEP_FAILED || !show(self, &cue.changed)) return false;
    SDL_Event event;
    const bool stands = self->paused || cue.step == GW_STEP_FINISHED;
    const bool woken = SDL_WaitEventTimeout(&event, stands ? -1 : (int)cue.wait_ms);
    const uint64_t now = SDL_GetTicks64();
    if (!self->paused) self->time_ms += now - then;
    then = now;
    if (woken && !handle(self, &event)) return true;
  }
}

int main(int argc, char** argv) {
  if (argc < 2) {
    fprintf(stderr, "usage: player FILE [--paused]\n");
    return 2;
  }
  size_t size = 0;
  void* file = SDL_LoadFile(argv[1], &size);
  player self = {gw_decoder_create(NULL), NULL, NULL, 0,
                 argc > 2 && strcmp(argv[2], "--paused") == 0};
  gw_decoder_open(self.decoder, file, size);
  gw_decoder_keep_good_frames(self.decoder, NULL);
  const bool decodes = file && gw_decoder_next(self.decoder) == GW_STEP_READY;
  gw_decoder_rewind(self.decoder);
  const bool played = decodes && SDL_Init(SDL_INIT_VIDEO) == 0 && play(&self, argv[1]);

  const gw_status status = gw_decoder_status(self.decoder);
  if (!played) {
    fprintf(stderr, "%s: %s\n", argv[1], status.code != GW_OK ? status.message : SDL_GetError());
  }
  gw_decoder_destroy(self.decoder);
  SDL_FreeSurface(self.picture);
  SDL_free(file);
  SDL_Quit();
  return !played;
}
