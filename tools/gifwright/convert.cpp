#include "cli/convert.hpp"

#include "gifwright/commands.hpp"

namespace gifwright::tools {

Command convert_command(Context& context) {
  const auto settings = std::make_shared<ConvertSettings>("auto");
  return {
      .name = "convert",
      .summary = "turn videos, pictures and GIFs into one another",
      .operands = "INPUT... -o OUTPUT",
      .description =
          "Reads whatever png2gif does, and writes the format that the output's name tells, or "
          "else a GIF. "
          "A format of one picture gets the first frame that is selected. From one GIF to another, "
          "it is 'gifwright optimize'.",
      .options = settings->options(Writes::either),
      .usual = {"--output", "--preset", "--start", "--end", "--max-size", "--width", "--fps",
                "--quality"},
      .examples = {{"gifwright convert cat.mp4 --preset slack-emoji -o cat.gif",
                    "Makes an emoji that Slack takes."},
                   {"gifwright convert cat.gif -o cat.mp4", "Makes a video that browsers play."},
                   {"gifwright convert cat.gif --start 2s --scale 50% -o poster.jpg",
                    "Takes one picture, at half the size."}},
      .run = [settings, &context](const Operands& inputs) {
        return convert(inputs, *settings, context);
      }};
}

}  // namespace gifwright::tools
