#include "encode/color_survey.hpp"

#include "color/quantize.hpp"

namespace gifwright {

void ColorSurvey::add(const Picture& picture, double /*duration_ms*/, const GifFrame* /*gif*/) {
  for (const Pixel pixel : picture.pixels()) {
    if (pixel == kTransparent) {
      has_transparency_ = true;
    } else {
      histogram_.add(pixel, to_tone(pixel), 1);
    }
  }
}

std::vector<Color> ColorSurvey::result(const Coding& coding, ThreadPool& pool) const {
  constexpr unsigned kRounds = 16;  // It is done once, so it can afford to converge.
  return quantize(histogram_.samples(),
                  {.max_colors = coding.max_colors - (has_transparency_ ? 1U : 0U),
                   .pinned = coding.keep_colors,
                   .rounds = kRounds},
                  pool)
      .colors;
}

}  // namespace gifwright
