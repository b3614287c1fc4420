#include "cli/values.hpp"
#include "png2gif/convert.hpp"

namespace gifwright::tools {
namespace {

Options own_options(Png2GifSettings& settings) {
  using Text = const std::string&;
  EncoderOptions& encoder = settings.encoding.chosen;
  return {
      flag("--each", "make one GIF per input instead of an animation", settings.each),
      {"--raw", "WxH", "the input is bare RGBA frames of this size",
       [&](Text text) { settings.raw_size = parse_size(text); }},
      {"--start", "TIME", "begin here in the input, such as 12.5, 0:12.5 or 1:02:03",
       [&](Text text) { settings.part.from_ms = parse_time_ms(text); }},
      {"--end", "TIME", "stop here in the input",
       [&](Text text) { settings.part.to_ms = parse_time_ms(text); }},
      {"--fps", "N", "the rate of untimed frames (default 10); timed ones are resampled to it",
       [&](Text text) { settings.fps = parse_number(text, 0.001, 1000); }},
      {"--delay", "MS[,MS...]", "each frame's time in milliseconds; the last one repeats",
       [&](Text text) { settings.delays_ms = parse_delays(text); }},
      {"--plays", "N", "0 is forever, the default unless the input says otherwise",
       [&](Text text) { settings.plays = parse_as<std::uint32_t>(text, 0, 65536); }},
      flag("--reverse", "play backwards", settings.reverse),
      flag("--bounce", "play forwards, then backwards", settings.bounce),
      flag("--ignore-profile", "take samples as they are, without converting their colors to sRGB",
           settings.encoding.ignore_profile),
      flag("--interlace", "store rows so that a coarse picture shows early", encoder.interlace),
      {"--comment", "TEXT", "add a comment; may be repeated",
       [&](Text text) { settings.comments.push_back(text); }},
      flag("--full-frames", "store whole pictures instead of differences", encoder.full_frames),
      flag("--keep-duplicates", "do not merge equal frames", encoder.keep_duplicates),
  };
}

Command describe(Png2GifSettings& settings, Context& context) {
  return {
      .name = "png2gif",
      .summary = "turn a video or pictures into a GIF",
      .operands = "INPUT...",
      .description =
          "Turns a video, or pictures in PNG, JPEG, WebP or GIF, into a GIF. One picture gives a "
          "still. "
          "Several, a folder, or pictures one after another on standard input (-) give an "
          "animation. Numbered files go in natural order, 2 before 10. Video is read through the "
          "program ffmpeg. "
          "Without --quality, a frame whose colors fit is stored exactly, and the others get "
          "quality 90.",
      .options = settings.naming.options("the GIF to write, - for standard output, or a folder") +
                 settings.encoding.options() + own_options(settings),
      .examples = {{"png2gif logo.png", "Writes logo.gif."},
                   {"png2gif frames/ --fps 25 --width 480 -o clip.gif", "Animates a folder."},
                   {"png2gif sticker.png --matte fff",
                    "Keeps transparency, with edges for a white page."},
                   {"png2gif holiday.mp4 --start 0:12 --end 0:20 --max-size 8M",
                    "Makes the best GIF of these eight seconds that fits 8 MB."}},
      .run = [&](const Operands& inputs) { return png2gif(inputs, settings, context); }};
}

}  // namespace
}  // namespace gifwright::tools

int main(int argc, char** argv) {
  using namespace gifwright::tools;
  Context context("png2gif");
  Png2GifSettings settings;
  return run_program(describe(settings, context), context, argc, argv);
}
