#include "rewrite/settings.hpp"

namespace gifwright {

Change change_of_pictures(const PictureSettings& settings) {
  const bool size = settings.width != 0 || settings.height != 0 || settings.scale != 1 ||
                    settings.max_width != 0 || settings.max_height != 0;
  if (size || settings.matte || settings.alpha_threshold == 0 || !settings.overlays.empty()) {
    return Change::needs_encoding;
  }
  const bool turns = settings.rotation != Rotation::none || settings.flip != Flip::none;
  return settings.crop || turns || settings.background || settings.key_color ? Change::exact
                                                                             : Change::none;
}

Change change_asked_by(const RewriteSettings& settings, const RewriteInput& input) {
  const bool colors = settings.max_colors != 0 || !settings.palette.empty();
  const bool rate = settings.fps != 0 || settings.frame_cap != 0;
  const bool layout = settings.interlace || settings.full_frames || settings.keep_duplicates;
  if (colors || rate || layout) return Change::needs_encoding;
  const bool blocks = !settings.delays_ms.empty() || !settings.comments.empty() ||
                      settings.plays != input.gifs[0]->outline().info.plays;
  // A careful file takes over none of the input's codes, since those may have any habit.
  const bool codes_anew = input.is_rearranged || settings.careful;
  return std::max({change_of_pictures(settings), codes_anew ? Change::exact : Change::none,
                   blocks ? Change::blocks : Change::none});
}

std::uint8_t turned_aspect_ratio(std::uint8_t aspect_ratio, Rotation rotation) {
  if (aspect_ratio == 0 || rotation == Rotation::none || rotation == Rotation::by_180) {
    return aspect_ratio;
  }
  // A pixel's width over its height is (aspect_ratio + 15) / 64.
  const int sixty_fourths = aspect_ratio + 15;
  const int inverse = (64 * 64 + sixty_fourths / 2) / sixty_fourths;
  return static_cast<std::uint8_t>(std::clamp(inverse - 15, 1, 255));
}

}  // namespace gifwright
