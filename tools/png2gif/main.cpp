#include "cli/values.hpp"
#include "png2gif/convert.hpp"

namespace gifwright::tools {
namespace {

Options time_options(Png2GifSettings& settings) {
  return {
      {"--fps", "N",
       "resample a video or animation to this rate, or show pictures at it (default 10)",
       [&](Text text) { settings.fps = parse_number(text, 0.001, 1000); }},
      delay_option(settings.delays_ms),
      {"--plays", "N", "0 is forever, the default unless the input says otherwise",
       [&](Text text) { settings.plays = parse_as<std::uint32_t>(text, 0, 65536); }},
  };
}

Options file_options(Png2GifSettings& settings) {
  EncoderOptions& encoder = settings.encoding.chosen;
  return {
      flag("--each", "make one GIF per input instead of an animation", settings.each),
      {"--raw", "WxH", "the input is bare RGBA frames of this size",
       [&](Text text) { settings.raw_size = parse_size(text); }},
      {"--comment", "TEXT", "add a comment; may be repeated",
       [&](Text text) { settings.comments.push_back(text); }},
      flag("--interlace", "store rows so that a coarse picture shows early", encoder.interlace),
      flag("--full-frames", "store whole pictures instead of differences", encoder.full_frames),
      flag("--keep-duplicates", "do not merge equal frames", encoder.keep_duplicates),
  };
}

Options all_options(Png2GifSettings& settings) {
  const Option ignore_profile =
      flag("--ignore-profile", "take samples as they are, without converting their colors to sRGB",
           settings.encoding.ignore_profile);
  return settings.naming.options("the GIF to write, - for standard output, or a folder") +
         settings.selection.time_options() + settings.encoding.options() +
         about(Topic::time, time_options(settings)) + about(Topic::color, {ignore_profile}) +
         about(Topic::files, file_options(settings));
}

Command describe(Png2GifSettings& settings, Context& context) {
  return {
      .name = "png2gif",
      .summary = "turn a video or pictures into a GIF",
      .operands = "INPUT...",
      .description =
          "Turns a video, or pictures in PNG, JPEG, WebP or GIF, into a GIF. One picture gives a "
          "still. Several, a folder, or pictures one after another on standard input (-) give an "
          "animation. Numbered files go in natural order, 2 before 10. Video is read through the "
          "program ffmpeg. Without --quality, a frame whose colors fit is stored exactly, and the "
          "others get quality 90.",
      .options = all_options(settings),
      .usual = {"--output", "--start", "--end", "--max-size", "--min-width", "--width", "--fps",
                "--quality"},
      .examples = {{"png2gif holiday.mp4 --start 0:12 --end 0:20 --max-size 8M --min-width 320",
                    "Makes the best GIF of these eight seconds that fits 8 MB."},
                   {"png2gif frames/ --fps 25 --width 480 -o clip.gif", "Animates a folder."},
                   {"png2gif logo.png", "Writes logo.gif."},
                   {"png2gif sticker.png --matte fff",
                    "Keeps transparency, with edges for a white page."}},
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
