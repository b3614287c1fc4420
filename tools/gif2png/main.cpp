#include <memory>

#include "gif2png/extract.hpp"
#include "os/program.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// Here --matte is older than --background, and means the same.
Options job_options(Gif2PngSettings& settings) {
  Options options = settings.flags.options(Writes::pictures);
  *std::ranges::find(options, "--matte", &Option::names) = {
      "-b,--matte", "COLOR", "put transparent pixels on this color",
      [&](Text text) { settings.flags.set("background", text); }};
  std::ranges::find(options, "--quality", &Option::names)->help =
      "the quality of a JPEG, from 1 to 100 (default 92)";
  return options + settings.pictures.options("png|bmp|tga|jpg|rgba") +
         about(Topic::files,
               {flag("-r,--recover", "exit with 0 even if the input is damaged", settings.recover),
                settings.naming.dry_run_option()});
}

/// Those of Eric Raymond's gif2png that are free here.
Options older_options(Gif2PngSettings& settings, bool& filters) {
  return {
      flag("-d,--delete", "delete each undamaged GIF once its output is on the disk",
           settings.deletes),
      flag("-m,--keep-time", "give the output its GIF's modification time", settings.keeps_time),
      flag("-i,--interlace", "write interlaced PNGs", settings.pictures.still.png.interlaced),
      flag("-g", "mark PNGs as sRGB, with a gamma of 1/2.2",
           settings.pictures.still.png.marked_srgb),
      {"-O", "", "the same as --effort max", [&](Text) { settings.flags.set("effort", "max"); }},
      flag("-w", "convert nothing, and list the GIFs that are not animated", settings.lists_stills),
      flag("-1", "with no FILE, convert standard input to standard output; so does -f", filters),
      {"-n,-p,-s,-t", "", "do nothing; scripts for the older gif2png may pass them", [](Text) {}},
  };
}

Command describe(Gif2PngSettings& settings, Context& context) {
  const auto filters = std::make_shared<bool>(false);
  return {
      .name = "gif2png",
      .summary = "turn GIFs into PNG and other pictures",
      .operands = "FILE...",
      .description =
          "Turns GIFs into the pictures that a browser shows. cat.gif becomes cat.png: a PNG for a "
          "still, and an APNG with the same timing for an animation. Scripts that were written for "
          "Eric Raymond's gif2png keep working, with three differences: -h shows this help, an "
          "animation becomes one APNG instead of cat.p01 and so on, and an existing cat.png is "
          "replaced only with --force.",
      .options =
          settings.naming.options("one file, - for standard output, a folder such as out/, or a "
                                  "pattern such as f%03d.png for one file per frame") +
          job_options(settings) + about(Topic::older_gif2png, older_options(settings, *filters)),
      .usual = {"--output", "--frames", "--sheet", "--matte"},
      .examples = {{"gif2png cat.gif", "Writes cat.png."},
                   {"gif2png cat.gif -o frames/%03d.png", "Writes each frame to a file."},
                   {"gif2png cat.gif --frames last -b fff -o poster.jpg",
                    "Puts the last frame on white."},
                   {"gif2png *.gif -o converted/", "Converts many files into a folder."}},
      .run = [&](const Operands& inputs) { return gif2png(inputs, settings, context); },
      .is_filter =
          [&settings, filters] {
            return (*filters || settings.naming.force) && !is_terminal(Stream::input);
          }};
}

}  // namespace
}  // namespace gifwright::tools

int main(int argc, char** argv) {
  using namespace gifwright::tools;
  Context context("gif2png");
  Gif2PngSettings settings;
  return run_program(describe(settings, context), context, argc, argv);
}
