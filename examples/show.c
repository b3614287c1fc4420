/* Plays a GIF in a window, until the window is closed. usage: show FILE */
#include <SDL.h>
#include <gifwright/gifwright.h>

#include <stdio.h>

int main(int argc, char** argv) {
  size_t size = 0;
  void* file = argc == 2 ? SDL_LoadFile(argv[1], &size) : NULL;
  gw_decoder* gif = gw_decoder_create(NULL);
  gw_decoder_open(gif, file, size);
  const gw_info info = gw_decoder_info(gif);
  SDL_Window* window = SDL_CreateWindow("GIF", 0, 0, (int)info.width, (int)info.height, 0);
  SDL_Surface* screen = NULL; /* On a desktop, its pixels are BGRA. */
  while (!SDL_QuitRequested() && (screen = SDL_GetWindowSurface(window))) {
    const gw_cue cue = gw_decoder_play_to(gif, SDL_GetTicks64());
    if (cue.step == GW_STEP_FAILED) break;
    const gw_surface to = {screen->pixels, screen->w, screen->h, screen->pitch, GW_BGRA};
    gw_decoder_copy_to(gif, &to, NULL, NULL);
    SDL_UpdateWindowSurface(window);
    SDL_WaitEventTimeout(NULL, cue.step == GW_STEP_FINISHED ? -1 : (int)cue.wait_ms);
    SDL_FlushEvents(SDL_QUIT + 1, SDL_LASTEVENT);
  }
  const gw_status status = gw_decoder_status(gif);
  if (status.code != GW_OK) fprintf(stderr, "%s\n", status.message);
  return status.code != GW_OK || !screen;
}
