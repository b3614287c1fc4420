// encode() and encode_clip(): the options that take more than one pass over the frames.

#include "rate/passes.hpp"

#include "base/failure.hpp"
#include "encode/color_survey.hpp"
#include "encode/options.hpp"
#include "encode/pipeline.hpp"
#include "frame/bounded_sink.hpp"
#include "rate/size_budget.hpp"

namespace gifwright {

EncodeReport encode_in_passes(const Clip& clip, const Sink& sink, const EncoderOptions& options,
                              std::uint8_t aspect_ratio) {
  ThreadPool pool(options.threads);
  EncoderOptions with_colors = options;
  std::vector<Color> colors;
  if (options.max_colors != 0 && options.palette.empty()) {
    ColorSurvey survey;
    survey.consume(clip, 0, kForever, options, pool);
    with_colors.palette = colors = survey.result(options, pool);
  }

  const bool has_budget = options.max_bytes != 0;
  const Pass pass = [&](const EncoderOptions& chosen, const Pilot& pilot) {
    if (has_budget) restart(sink);
    BoundedSink bounded(sink, has_budget ? options.max_bytes : UINT64_MAX);
    Pipeline pipeline(bounded.sink(), chosen, aspect_ratio, pool, pilot);
    pipeline.consume(clip, 0, kForever, chosen, pool);
    EncodeReport report = pipeline.written();
    report.quality = chosen.quality;
    return report;
  };
  return has_budget ? encode_to_fit(clip, pass, with_colors, pool) : pass(with_colors, nullptr);
}

Status encode_clip(const Clip& clip, const Sink& sink, const EncoderOptions& options,
                   EncodeReport* report) noexcept {
  return guarded([&] {
    validate(options);
    require(clip.play != nullptr, "there is no frame producer");
    require(clip.duration_ms >= 0 && clip.duration_ms < kForever,
            "the clip's duration must be 0 or more, and finite");
    require(options.max_bytes == 0 || sink.restart, "max_bytes needs a sink that can restart");
    const EncodeReport written = encode_in_passes(clip, sink, options, 0);
    if (report) *report = written;
  });
}

Status encode(const FrameProducer& frames, const Sink& sink,
              const EncoderOptions& options) noexcept {
  return guarded([&] {
    Clip clip;
    if (frames) clip.play = [&](Encoder& encoder, double, double) { return frames(encoder); };
    check(encode_clip(clip, sink, options));
  });
}

}  // namespace gifwright
