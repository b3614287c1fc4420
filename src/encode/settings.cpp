#include "encode/settings.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "color/color_set.hpp"
#include "format/syntax.hpp"

namespace gifwright {

void validate(const EncoderOptions& options) {
  const double quality = options.quality.value_or(100);
  require(quality >= 1 && quality <= 100, "the quality must lie between 1 and 100");
  require(options.effort <= Effort::max, "the effort is unknown");
  require(options.dither <= Dither::diffusion, "the dither is unknown");
  require(options.fit.value_or(Fit::pad) <= Fit::pad, "the fit is unknown");
  require(options.filter <= Filter::smooth, "the filter is unknown");
  require(options.rotation <= Rotation::by_270, "the rotation is unknown");
  require(options.flip <= Flip::vertical, "the flip is unknown");
  require(options.max_colors != 1 && options.max_colors <= kMaxColors,
          "the number of colors must lie between 2 and 256");
  require(options.plays <= kMaxPlays, "GIF cannot hold more than 65536 plays");
  require(options.speed > 0 && std::isfinite(options.speed), "the speed must be above 0");
  require(options.fps == 0 || (options.fps >= 1e-6 && options.fps <= 1e6),
          "the frame rate must be above 0, and at most a million");

  ColorSet colors(options.keep_colors);
  require(colors.size() < (options.max_colors != 0 ? options.max_colors : kMaxColors),
          "the colors to keep leave no room for others");
  for (const Color color : options.palette) {
    require(colors.insert(to_pixel(color)).has_value(),
            "the palette and the colors to keep are more than 256");
  }
  require(options.max_colors == 0 || colors.size() <= options.max_colors,
          "the palette has more than the number of colors asked for");
}

}  // namespace gifwright
