#include <gifwright/edit.hpp>

#include <memory>

#include "cli/jobs.hpp"
#include "formats/identify.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/edit_flags.hpp"
#include "gifwright/rewriting.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

struct EditSettings {
  Rewriting rewriting;
  EditFlags edits;
};

Exit edit_file(const std::string& path, const EditSettings& settings, unsigned threads,
               Context& context) {
  const InputFile input(path, InputFile::Reading::often);
  expect_gif(input);
  const Destination destination = settings.rewriting.destination(path);
  OutputFile output(destination, true);
  Relay relay(input.name());
  const auto call = [&](const EditOptions& options, EditReport& found) {
    relay.check(edit(input.source(relay), output.sink(relay), options, &found));
  };
  const EditReport report = settings.edits.apply(call, input.name(), threads, context);
  const Loss loss{report.damage, report.dropped_bytes, report.inexact_frames};
  settings.rewriting.protect(path, destination, loss);
  output.commit();

  warn_of_slowed_frames(report, input.name(), context.console);
  context.console.result(output.name() + ": " + byte_count(output.size()));
  return loss.report(input.name(), context.console);
}

Exit edit_files(const Operands& inputs, const EditSettings& settings, Context& context) {
  settings.rewriting.check_usage(inputs);
  static_cast<void>(settings.edits.selection.resolve());  // Wrong usage is told once.
  return for_each_input(settings.rewriting.each_once(inputs), context, Order::any,
                        [&](const std::string& path, unsigned threads) {
                          return edit_file(path, settings, threads, context);
                        });
}

}  // namespace

Command edit_command(Context& context) {
  const auto settings = std::make_shared<EditSettings>();
  return {.name = "edit",
          .summary = "cut, reverse, crop, turn or retime GIFs, without loss",
          .operands = "FILE... (-o OUT | --in-place)",
          .description =
              "Picks frames, crops and turns, with the same pixels for the same times. Changes of "
              "timing and comments alone copy the image data untouched. To resize, use 'gifwright "
              "optimize'.",
          .options = settings->rewriting.options() + settings->edits.selection.options() +
                     settings->edits.options(),
          .usual = {"--output", "--in-place", "--start", "--end", "--crop", "--speed", "--plays"},
          .examples = {{"gifwright edit cat.gif --plays 1 --in-place", "Stops it from looping."},
                       {"gifwright edit cat.gif --speed 0.5 -o slow.gif", "Halves the speed."},
                       {"gifwright edit cat.gif --end 1.5 --bounce -o loop.gif",
                        "Plays its first 1.5 seconds back and forth."}},
          .run = [settings, &context](const Operands& inputs) {
            return edit_files(inputs, *settings, context);
          }};
}

}  // namespace gifwright::tools
