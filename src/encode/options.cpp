#include "encode/options.hpp"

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

Change change_asked_by(const EncoderOptions& options) {
  // This names every field, so a new one does not compile until it has been thought of here.
  const auto& [quality, max_bytes, effort, crop, width, height, max_colors, palette, keep_colors,
               dither, matte, alpha_threshold, plays, speed, fps, interlace, full_frames,
               keep_duplicates, threads, limits, progress, min_width, end_pause_ms, background, fit,
               filter, rotation, flip, reserved] = options;
  const bool size = width != 0 || height != 0;
  const bool colors = max_colors != 0 || !palette.empty() || matte || alpha_threshold == 0;
  const bool timing = speed != 1 || fps != 0;
  const bool layout = interlace || full_frames || keep_duplicates;
  if (size || colors || timing || layout) return Change::needs_encoding;
  const bool turns = rotation != Rotation::none || flip != Flip::none;
  return crop || turns || background || end_pause_ms != 0 ? Change::exact : Change::none;
}

}  // namespace gifwright
