#include "png2gif/convert.hpp"

#include <cmath>
#include <filesystem>

#include "cli/jobs.hpp"
#include "encoding/summary.hpp"
#include "formats/identify.hpp"
#include "png2gif/course.hpp"
#include "png2gif/order.hpp"
#include "png2gif/progress.hpp"

namespace gifwright::tools {
namespace {

constexpr double kDefaultFps = 10;
/// 30, with room for the clocks of phones.
constexpr double kMaxVideoFps = 30.5;

Timing timing_for(const Png2GifSettings& settings, const Selection& selection) {
  return {1000 / settings.fps.value_or(kDefaultFps),
          settings.delays_ms,
          {selection.start_ms, selection.end_ms == 0 ? kForever : selection.end_ms}};
}

InputFile::Reading passes_for(const Selection& selection, const EncoderOptions& options) {
  const bool several =
      options.max_bytes != 0 || options.max_colors != 0 || selection.reverse || selection.bounce;
  return several ? InputFile::Reading::often : InputFile::Reading::once;
}

/// In the input's own orientation. Empty where its very pixels count, or those of other inputs.
Rect final_size(const Operands& files, const EncoderOptions& options) {
  if (files.size() > 1 || options.crop || options.filter == Filter::nearest) return {};
  const bool on_its_side =
      options.rotation == Rotation::by_90 || options.rotation == Rotation::by_270;
  return on_its_side ? Rect{0, 0, options.height, options.width}
                     : Rect{0, 0, options.width, options.height};
}

/// "holiday.mp4" gives "holiday.gif", whichever of its many endings a video or photo has. Only a
/// number, as in "take.2", is part of the name.
Destination destination_for(const std::string& input, const Png2GifSettings& settings) {
  std::error_code ignored;
  const bool drops_ending =
      !settings.raw_size && input != "-" && std::filesystem::is_regular_file(input, ignored) &&
      ending_of(input).find_first_not_of(".0123456789") != std::string::npos &&
      !is_png(InputFile(input, InputFile::Reading::once).head());
  if (!drops_ending) return settings.naming.for_input(input, ".gif");
  return settings.naming.for_name(std::filesystem::path(input).replace_extension(), ".gif");
}

/// One GIF in the making.
class Conversion {
 public:
  Conversion(const Operands& files, const Png2GifSettings& settings, const Selection& selection,
             const EncoderOptions& options, Console& console)
      : settings_(settings),
        options_(options),
        console_(console),
        relay_(input_name(files[0])),
        notices_(console),
        profiles_(settings.encoding.ignore_profile, notices_),
        sequence_(files,
                  {settings.raw_size, options.limits, options.threads, notices_, profiles_,
                   final_size(files, options)},
                  timing_for(settings, selection), passes_for(selection, options),
                  options.fit ? MixedSizes::keep : MixedSizes::center) {
    options_.plays = settings.plays.value_or(sequence_.outline().plays.value_or(0));
    options_.fps = is_timed() ? settings.fps.value_or(default_fps()) : 0;
    course_ = {selection.reverse, selection.bounce, options_.plays == 1};
  }

  Exit write(const Destination& destination) {
    OutputFile output(destination, options_.max_bytes != 0);
    Clip clip{.duration_ms = sequence_.duration_ms() * course_.legs(),
              .frames = sequence_.frame_count() * course_.legs()};
    JobProgress progress(console_, output.name(), clip.duration_ms, options_);
    clip.play = relay_.wrap([&](Encoder& encoder, double from_ms, double to_ms) {
      add_frames(encoder, {from_ms, to_ms}, progress);
      return Status{};
    });
    EncodeReport report;
    const Status status = encode_clip(clip, output.sink(relay_), options_, &report);
    if (status.code() == ErrorCode::over_budget && !is_timed()) {
      throw FileError(output.name(),
                      status.message() + std::string("; raise --max-size, or give up pixels "
                                                     "(--min-width, --width, --crop) or --colors"));
    }
    relay_.check(status);
    output.commit();
    // What the user did not choose is always told.
    const std::string line = output.name() + ": " + summarize(report);
    if (options_.max_bytes != 0 || sequence_.outline().video_fps) {
      console_.say(line);
    } else {
      console_.result(line);
    }
    if (const std::optional advice = advise(report, options_, is_timed())) {
      console_.warn(output.name() + ": " + *advice);
    }
    return notices_.exit();
  }

 private:
  /// Otherwise --fps sets the speed, and drops no frame.
  [[nodiscard]] bool is_timed() const {
    return sequence_.is_timed() || !settings_.delays_ms.empty();
  }

  /// A video's rate is divided by a whole number, which keeps its motion even. 0 keeps every frame.
  [[nodiscard]] double default_fps() const {
    if (!settings_.delays_ms.empty()) return 0;
    const double fps = sequence_.outline().video_fps.value_or(0) * options_.speed;
    return fps > kMaxVideoFps ? fps / std::ceil(fps / kMaxVideoFps) : 0;
  }

  void add_frames(Encoder& encoder, const Span& span, JobProgress& progress) {
    progress.begin(span);
    for (const std::string& comment : settings_.comments) {
      relay_.check(encoder.add_comment(comment));
    }
    course_.play(sequence_, span, [&](const TimedFrame& frame) {
      relay_.check(encoder.add_frame(frame.picture, frame.time.length_ms(), frame.changed));
      progress.advance(frame.time.length_ms());
    });
  }

  const Png2GifSettings& settings_;
  EncoderOptions options_;
  Console& console_;
  Relay relay_;
  Notices notices_;
  Profiles profiles_;
  Sequence sequence_;
  Course course_;
};

}  // namespace

Exit png2gif(const Operands& inputs, Png2GifSettings& settings, Context& context) {
  const Naming& naming = settings.naming;
  const Selection selection = settings.selection.resolve();
  const EncoderOptions options = settings.encoding.resolve(context);
  const Operands files = list_frames(inputs, settings.raw_size.has_value(), context.console);
  const auto convert = [&](const Operands& frames, const std::string& named_after,
                           unsigned threads) {
    EncoderOptions own = options;
    own.threads = threads;
    Conversion conversion(frames, settings, selection, own, context.console);
    const Destination destination = destination_for(named_after, settings);
    for (const std::string& frame : frames) naming.protect(frame, destination);
    return conversion.write(destination);
  };

  if (settings.each) {
    naming.check_several(files.size());
    return for_each_input(
        files, context, Order::any,
        [&](const std::string& file, unsigned threads) { return convert({file}, file, threads); });
  }
  if (inputs.size() > 1 && !naming.is_single()) {
    throw UsageError("name the animation with -o FILE, or ask for one GIF per input with --each");
  }
  return convert(files, inputs[0], context.threads);
}

}  // namespace gifwright::tools
