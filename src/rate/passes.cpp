#include "rate/passes.hpp"

#include "base/failure.hpp"
#include "encode/color_survey.hpp"
#include "encode/pipeline.hpp"
#include "encode/settings.hpp"
#include "frame/bounded_sink.hpp"
#include "rate/size_budget.hpp"

namespace gifwright {

Encoded encode_in_passes(Sequence& clip, const Sink& sink, const EncodeSettings& options) {
  require(options.max_bytes == 0 || sink.restart, "a size to fit needs a sink that can restart");
  ThreadPool pool(options.threads);
  EncodeSettings with_colors = options;
  std::vector<Color> colors;
  if (options.max_colors != 0 && options.palette.empty()) {
    options.begin_stage(Stage::surveying);
    ColorSurvey survey;
    survey.consume(clip, {}, options, pool);
    with_colors.palette = colors = survey.result(options, pool);
  }

  const bool has_budget = options.max_bytes != 0;
  const Pass pass = [&](const EncodeSettings& chosen, const Pilot& pilot) {
    options.begin_stage(Stage::writing);
    if (has_budget) restart(sink);
    BoundedSink bounded(sink, has_budget ? options.max_bytes : UINT64_MAX);
    Pipeline pipeline(bounded.sink(), chosen, pool, pilot);
    pipeline.consume(clip, {}, chosen, pool);
    EncodeReport report = pipeline.written();
    report.quality = chosen.quality;
    return report;
  };
  return {has_budget ? encode_to_fit(clip, pass, with_colors, pool) : pass(with_colors, nullptr)};
}

}  // namespace gifwright
