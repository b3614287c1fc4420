#include <gifwright/edit.hpp>

#include <memory>

#include "cli/jobs.hpp"
#include "cli/values.hpp"
#include "files/formats.hpp"
#include "gifwright/commands.hpp"
#include "gifwright/rewriting.hpp"
#include "support/text.hpp"

namespace gifwright::tools {
namespace {

struct EditSettings {
  Rewriting rewriting;
  EditOptions options;
  std::vector<double> delays_ms;
  std::vector<std::string> comments;
};

Exit edit_file(const std::string& path, const EditSettings& settings, Context& context) {
  const std::vector<std::string_view> comments(settings.comments.begin(), settings.comments.end());
  EditOptions options = settings.options;
  options.delays_ms = settings.delays_ms;
  options.comments = comments;
  options.limits = context.limits;

  const InputFile input(path, InputFile::Reading::often);
  expect_gif(input);
  const Destination destination = settings.rewriting.destination(path);
  OutputFile output(destination, true);
  Relay relay(input.name());
  EditReport report;
  relay.check(edit(input.source(relay), output.sink(relay), options, &report));
  const Loss loss{report.damage, report.dropped_bytes};
  settings.rewriting.protect(path, destination, loss);
  output.commit();

  if (report.slowed_frames > 0) {
    context.console.warn(
        input.name() + ": " + count_of(report.slowed_frames, "frame") +
        " got 20 ms, the shortest that browsers play; 'gifwright optimize --speed' "
        "drops frames to go faster");
  }
  context.console.result(output.name() + ": " + byte_count(output.size()));
  return loss.report(input.name(), context.console);
}

}  // namespace

Command edit_command(Context& context) {
  using Text = const std::string&;
  const auto settings = std::make_shared<EditSettings>();
  const Options own{
      {"--plays", "N", "play this often; 0 is forever",
       [settings](Text text) {
         settings->options.plays = parse_as<std::uint32_t>(text, 0, 65536);
       }},
      {"--delay", "MS[,MS...]", "each frame's time in milliseconds; the last one repeats",
       [settings](Text text) { settings->delays_ms = parse_delays(text); }},
      {"--speed", "X", "play this many times as fast",
       [settings](Text text) { settings->options.speed = parse_number(text, 0.001, 1000); }},
      {"--comment", "TEXT",
       "add a comment; may be repeated, and with --strip replaces the old ones",
       [settings](Text text) { settings->comments.push_back(text); }},
      flag("--strip", "drop comments, XMP, ICC and other extensions", settings->options.strip)};
  return {
      .name = "edit",
      .summary = "change timing and comments, and leave the pictures untouched",
      .operands = "FILE... (-o OUT | --in-place)",
      .description = "Changes plays, delays, speed and comments. Image data is copied untouched.",
      .options = settings->rewriting.options() + own,
      .examples = {{"gifwright edit cat.gif --plays 1 --in-place", "Stops it from looping."},
                   {"gifwright edit cat.gif --speed 0.5 -o slow.gif", "Halves the speed."}},
      .run = [settings, &context](const Operands& inputs) {
        settings->rewriting.check_usage(inputs);
        return for_each_input(
            settings->rewriting.each_once(inputs), context, Order::any,
            [&](const std::string& path, unsigned) { return edit_file(path, *settings, context); });
      }};
}

}  // namespace gifwright::tools
