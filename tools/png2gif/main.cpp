#include "cli/convert.hpp"

int main(int argc, char** argv) {
  using namespace gifwright::tools;
  Context context("png2gif");
  ConvertSettings settings("encode");
  Command program{
      .name = "png2gif",
      .summary = "turn a video or pictures into a GIF",
      .operands = "INPUT...",
      .description =
          "Turns a video, or pictures in PNG, JPEG, WebP, Netpbm or GIF, into a GIF. One picture "
          "gives a "
          "still. Several pictures, a folder of them, or a stream of them on standard input (-) "
          "give an animation. Numbered files play in the order of their numbers, so 2 comes before "
          "10. Video is read through the "
          "program ffmpeg.",
      .options = settings.options(Writes::gif),
      .usual = {"--output", "--preset", "--start", "--end", "--max-size", "--width", "--fps",
                "--quality"},
      .examples = {{"png2gif demo.mp4 --max-idle 1 --preset github",
                    "Makes a screen recording fit a README, and shortens its pauses to a second."},
                   {"png2gif holiday.mp4 --start 0:12 --end 0:20 --max-size 8M --min-width 320",
                    "Makes the best GIF of these eight seconds that fits 8 MB."},
                   {"png2gif frames/ --fps 25 --width 480 -o clip.gif",
                    "Makes an animation of the pictures in a folder."},
                   {"png2gif sticker.png --alpha-threshold 192",
                    "Keeps transparency, and drops a soft shadow."}},
      .run = [&](const Operands& inputs) { return convert(inputs, settings, context); }};
  return run_program(std::move(program), context, argc, argv);
}
