#include "rate/passes.hpp"

#include "encode/color_survey.hpp"
#include "encode/pass.hpp"

namespace gifwright {
namespace {

EncodePlan with_surveyed_colors(Sequence& frames, EncodePlan plan, const RunContext& context) {
  context.progress.begin(Stage::surveying);
  ColorSurvey survey;
  survey.consume(frames, plan.timing, plan.pictures, context.pool);
  plan.coding.palette = survey.result(plan.coding, context.pool);
  plan.pictures.block_colors = plan.coding.fixed_colors();
  return plan;
}

WrittenGif encode_with_colors(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                              const RunContext& context, ExactAttempt exact) {
  if (plan.budget.max_bytes != 0) return encode_to_fit(frames, sink, plan, context, exact);
  context.progress.begin(Stage::writing);
  WrittenGif gif =
      encode_pass(patches_of(frames, plan, context.pool), sink, plan, context.pool, nullptr);
  gif.file.quality = plan.coding.quality;
  return gif;
}

}  // namespace

WrittenGif encode_in_passes(Sequence& frames, const Sink& sink, const EncodePlan& plan,
                            const RunContext& context, ExactAttempt exact) {
  require(plan.budget.max_bytes == 0 || sink.restart,
          "a size to fit needs a sink that can restart");
  const bool needs_survey = plan.coding.max_colors != 0 && plan.coding.palette.empty();
  return encode_with_colors(frames, sink,
                            needs_survey ? with_surveyed_colors(frames, plan, context) : plan,
                            context, exact);
}

}  // namespace gifwright
