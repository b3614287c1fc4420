#include "rate/passes.hpp"

#include "base/failure.hpp"
#include "encode/color_survey.hpp"
#include "encode/pipeline.hpp"
#include "encode/settings.hpp"
#include "rate/size_budget.hpp"

namespace gifwright {

Encoded encode_in_passes(Sequence& sequence, const Sink& sink, const EncodeSettings& settings) {
  require(settings.max_bytes == 0 || sink.restart, "a size to fit needs a sink that can restart");
  ThreadPool pool(settings.threads);
  EncodeSettings with_colors = settings;
  std::vector<Color> colors;
  if (settings.max_colors != 0 && settings.palette.empty()) {
    settings.begin_stage(Stage::surveying);
    ColorSurvey survey;
    survey.consume(sequence, {}, settings, pool);
    with_colors.palette = colors = survey.result(settings, pool);
  }

  if (settings.max_bytes != 0) return encode_to_fit(sequence, sink, with_colors, pool);
  settings.begin_stage(Stage::writing);
  Pipeline pipeline(sink, with_colors, pool);
  pipeline.consume(sequence, {}, with_colors, pool);
  Encoded file{pipeline.planner().written()};
  file.quality = settings.quality;
  return file;
}

}  // namespace gifwright
