#include "png2gif/convert.hpp"

#include "cli/jobs.hpp"
#include "png2gif/order.hpp"
#include "png2gif/reel.hpp"
#include "support/text.hpp"

namespace gifwright::tools {
namespace {

constexpr double kDefaultFps = 10;

/// One GIF in the making.
class Conversion {
 public:
  Conversion(const Operands& files, const Png2GifSettings& settings, const EncoderOptions& options,
             Console& console)
      : settings_(settings),
        options_(options),
        console_(console),
        relay_(files[0] == "-" ? "standard input" : files[0]),
        sequence_(files, settings.reading, options, console) {
    const bool timed = sequence_.plays() || !settings.delays_ms.empty();
    options_.plays = settings.plays.value_or(sequence_.plays().value_or(0));
    options_.fps = timed ? settings.fps.value_or(0) : 0;
  }

  void write(const Destination& destination) {
    OutputFile output(destination, options_.max_bytes != 0);
    const std::uint64_t count = sequence_.frame_count();
    options_.progress = [&](std::uint64_t done, std::uint64_t) {
      frames_ = done;
      console_.progress(output.name(), done, settings_.bounce && count > 2 ? 2 * count - 2 : count);
      return true;
    };
    const auto produce = [this](Encoder& encoder) {
      add_frames(encoder);
      return Status{};
    };
    const Status status = encode(relay_.wrap(produce), output.sink(relay_), options_);
    if (status.code() == ErrorCode::over_budget && !sequence_.plays()) {
      // For untimed frames, --fps sets the speed and drops none.
      throw FileError(
          output.name(),
          status.message() +
              std::string("; raise --max-size, or give up pixels (--width, --crop) or --colors"));
    }
    relay_.check(status);
    output.commit();
    console_.result(output.name() + ": " + count_of(frames_, "frame") + ", " +
                    byte_count(output.size()));
  }

 private:
  [[nodiscard]] double duration_ms(std::size_t number, const SourceFrame& frame) const {
    const std::vector<double>& delays = settings_.delays_ms;
    if (!delays.empty()) return delays[std::min(number, delays.size() - 1)];
    return frame.duration_ms.value_or(1000 / settings_.fps.value_or(kDefaultFps));
  }

  void add_frames(Encoder& encoder) {
    for (const std::string& comment : settings_.comments) {
      relay_.check(encoder.add_comment(comment));
    }
    std::optional<Reel> reel;
    if (settings_.bounce) reel.emplace();
    std::size_t number = 0;
    sequence_.play([&](const SourceFrame& frame) {
      const double duration = duration_ms(number++, frame);
      relay_.check(encoder.add_frame(frame.picture, duration, frame.changed));
      if (reel) reel->record(frame.picture, frame.changed, duration);
    });
    if (!reel) return;
    // Neither end is shown twice in a row, so only a single play ends on the first frame.
    reel->play_backwards(options_.plays == 1,
                         [&](const ImageView& picture, const Rect& changed, double ms) {
                           relay_.check(encoder.add_frame(picture, ms, changed));
                         });
  }

  const Png2GifSettings& settings_;
  EncoderOptions options_;
  Console& console_;
  Relay relay_;
  Sequence sequence_;
  std::uint64_t frames_ = 0;
};

}  // namespace

Exit png2gif(const Operands& inputs, Png2GifSettings& settings, Context& context) {
  const Naming& naming = settings.naming;
  settings.encoding.ignore_profile = settings.reading.ignore_profile;
  const EncoderOptions options = settings.encoding.resolve(context);
  const Operands files =
      list_frames(inputs, settings.reading.raw_size.has_value(), context.console);
  const auto convert = [&](const Operands& frames, const std::string& named_after,
                           unsigned threads) {
    EncoderOptions own = options;
    own.threads = threads;
    Conversion conversion(frames, settings, own, context.console);
    const Destination destination = naming.for_input(named_after, ".gif");
    for (const std::string& frame : frames) naming.protect(frame, destination);
    conversion.write(destination);
    return Exit::done;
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
