#include <gifwright/optimize.hpp>

#include <atomic>
#include <memory>

#include "cli/jobs.hpp"
#include "cli/values.hpp"
#include "encoding/flags.hpp"
#include "encoding/selection_flags.hpp"
#include "encoding/summary.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/rewriting.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

struct OptimizeSettings {
  Rewriting rewriting;
  EncodingFlags encoding;
  SelectionFlags selection;
  bool strip = false;
};

struct Totals {
  std::atomic<std::uint64_t> files;
  std::atomic<std::uint64_t> before;
  std::atomic<std::uint64_t> after;
};

std::string change(std::uint64_t before, std::uint64_t after) {
  const std::uint64_t difference = std::max(before, after) - std::min(before, after);
  const double percent = 100 * static_cast<double>(difference) / static_cast<double>(before);
  return byte_count(before) + " to " + byte_count(after) +
         (after <= before ? ", saved " : ", grew by ") + byte_count(difference) + " (" +
         fixed(percent, 1) + "%)";
}

/// For a file that was encoded anew, at a quality that a size may have decided.
void tell_choices(const OptimizeReport& report, const EncoderOptions& options,
                  const std::string& name, Console& console) {
  const EncodeReport written{report.width,       report.height,       report.frames,
                             report.duration_ms, report.output_bytes, report.quality};
  if (options.max_bytes != 0 || !options.quality) console.say(name + ": " + summarize(written));
  if (const std::optional advice = advise(written, options, true)) {
    console.warn(name + ": " + *advice);
  }
}

Exit optimize_file(const std::string& path, const Rewriting& rewriting, OptimizeOptions options,
                   Console& console, Totals& totals) {
  const InputFile input(path, InputFile::Reading::often);
  expect_gif(input);
  const Destination destination = rewriting.destination(path);
  OutputFile output(destination, true);
  options.encoder.progress = [&](std::uint64_t done, std::uint64_t total) {
    console.progress(input.name(), done, total);
    return true;
  };
  Relay relay(input.name());
  OptimizeReport report;
  relay.check(optimize(input.source(relay), output.sink(relay), options, &report));
  const Loss loss{report.damage, report.dropped_bytes, report.inexact_frames};
  rewriting.protect(path, destination, loss);
  if (!report.kept_input || !destination.durable) output.commit();

  console.say(input.name() + ": " +
              (report.kept_input ? "nothing gained, so its " + byte_count(report.input_bytes) +
                                       " are kept unchanged"
                                 : change(report.input_bytes, report.output_bytes)));
  if (report.quality != 0) tell_choices(report, options.encoder, output.name(), console);
  ++totals.files;
  totals.before += report.input_bytes;
  totals.after += report.output_bytes;
  return loss.report(input.name(), console);
}

Exit optimize_files(const Operands& inputs, OptimizeSettings& settings, Context& context) {
  settings.rewriting.check_usage(inputs);
  const OptimizeOptions options{settings.encoding.resolve(context), settings.strip,
                                settings.selection.resolve()};
  Totals totals;
  const Exit code =
      for_each_input(settings.rewriting.each_once(inputs), context, Order::any,
                     [&](const std::string& path, unsigned threads) {
                       OptimizeOptions own = options;
                       own.encoder.threads = threads;
                       return optimize_file(path, settings.rewriting, own, context.console, totals);
                     });
  if (totals.files > 1) {
    context.console.say(count_of(totals.files, "file") + ": " +
                        change(totals.before, totals.after));
  }
  return code;
}

}  // namespace

Command optimize_command(Context& context) {
  const auto settings = std::make_shared<OptimizeSettings>();
  const Options own{
      {"--fps", "N", "resample to this frame rate, and keep the duration",
       [settings](Text text) { settings->encoding.chosen.fps = parse_number(text, 0.001, 1000); },
       Topic::time},
      strip_option(settings->strip)};
  return {
      .name = "optimize",
      .summary = "make GIFs smaller, in bytes or in pixels",
      .operands = "FILE... (-o OUT | --in-place)",
      .description =
          "Makes GIFs smaller. They show the same pictures for the same times, and never "
          "grow. Cutting, cropping and turning are exact too. The options for quality, size, "
          "color and rate re-encode them with loss instead.",
      .options = settings->rewriting.options() + settings->selection.options() +
                 settings->encoding.options() + own,
      .usual = {"--output", "--in-place", "--quality", "--max-size", "--min-width", "--width"},
      .examples = {{"gifwright optimize --in-place *.gif",
                    "Shrinks files, with no visible change."},
                   {"gifwright optimize cat.gif --max-size 1M -o small.gif",
                    "Gives up quality to fit 1 MB."},
                   {"gifwright optimize cat.gif --width 128 --height 128 --fit pad -o emoji.gif",
                    "Resizes it into a square."}},
      .run = [settings, &context](const Operands& inputs) {
        return optimize_files(inputs, *settings, context);
      }};
}

}  // namespace gifwright::tools
