#include "gifwright/commands.hpp"
#include "gifwright/rewriting.hpp"

namespace gifwright::tools {

Command optimize_command(Context& context) {
  const auto rewriting = std::make_shared<Rewriting>("optimize");
  return {
      .name = "optimize",
      .summary = "make GIFs smaller, in bytes or in pixels",
      .operands = "FILE... (-o OUT | --in-place)",
      .description =
          "Makes GIFs smaller. By default the result shows the same pictures for the same times, "
          "and is never larger. Cutting, cropping and turning lose nothing either. With an option "
          "for quality, size, color or frame rate, the GIF is encoded anew, with loss.",
      .options = rewriting->options_for_each(),
      .usual = {"--output", "--in-place", "--quality", "--max-size", "--preset", "--max-width"},
      .examples = {{"gifwright optimize --in-place --recursive site/",
                    "Shrinks files, with no visible change."},
                   {"gifwright optimize cat.gif --max-size 1M -o small.gif",
                    "Gives up quality to fit 1 MB."},
                   {"gifwright optimize cat.gif --preset slack-emoji -o emoji.gif",
                    "Makes an emoji that Slack takes."}},
      .run = [rewriting, &context](const Operands& inputs) {
        return rewriting->rewrite_each(inputs, context);
      }};
}

Command edit_command(Context& context) {
  const auto rewriting = std::make_shared<Rewriting>("edit");
  return {.name = "edit",
          .summary = "cut, reverse, crop, turn or retime GIFs, without loss",
          .operands = "FILE... (-o OUT | --in-place)",
          .description =
              "Picks frames, crops and turns GIFs without changing their colors. If you change "
              "only the timing or the comments, the image data is copied untouched. With an option "
              "for quality, size, color or frame rate, the GIF is encoded anew, as in 'gifwright "
              "optimize'.",
          .options = rewriting->options_for_each(),
          .usual = {"--output", "--in-place", "--start", "--end", "--crop", "--speed", "--plays"},
          .examples = {{"gifwright edit cat.gif --plays 1 --in-place", "Stops it from looping."},
                       {"gifwright edit cat.gif --speed 0.5 -o slow.gif", "Halves the speed."},
                       {"gifwright edit cat.gif --end 1.5 --bounce -o loop.gif",
                        "Plays its first 1.5 seconds back and forth."}},
          .run = [rewriting, &context](const Operands& inputs) {
            return rewriting->rewrite_each(inputs, context);
          }};
}

Command join_command(Context& context) {
  const auto rewriting = std::make_shared<Rewriting>("edit");
  return {.name = "join",
          .summary = "play GIFs one after another",
          .operands = "FILE... -o OUT",
          .description =
              "Writes the GIFs one after another, with the same pixels for the same times. The "
              "result has the size and the number of plays of the first GIF. Frame numbers and "
              "times in options refer to the joined animation.",
          .options = rewriting->options_for_join(),
          .usual = {"--output", "--fit", "--plays"},
          .examples = {{"gifwright join cat.gif dog.gif --fit pad -o pets.gif",
                        "Shows the dog after the cat, with borders where it needs them."}},
          .run = [rewriting, &context](const Operands& inputs) {
            return rewriting->join(inputs, context);
          }};
}

}  // namespace gifwright::tools
