#include "rewrite/reshape.hpp"

#include <algorithm>
#include <utility>

#include "transform/intake.hpp"

namespace gifwright {

Sequence reshaped(Sequence sequence, const EncoderOptions& options) {
  return [sequence = std::move(sequence), &options](const Audience& audience) {
    ThreadPool pool(options.threads);
    Intake intake(options, pool);
    const auto on_shot = [&](const Shot& shot) {
      const Picture& part = intake.take(shot.picture.view(), shot.changed);
      return audience.on_shot({part, part.rect(), shot.stored_delay_ms, shot.user_input});
    };
    sequence({on_shot, audience.on_extension});
  };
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
