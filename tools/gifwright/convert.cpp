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
          "Reads the same inputs as png2gif. The ending of the output's name chooses the format, "
          "such as .mp4, .webp or .png, and the default is GIF. A format that holds one picture, "
          "such as JPEG, gets the first selected frame. Converting one GIF to another is the same "
          "as 'gifwright optimize'.",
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
