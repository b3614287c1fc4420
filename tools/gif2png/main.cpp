#include <unistd.h>

#include <memory>

#include "cli/values.hpp"
#include "encoding/flags.hpp"
#include "gif2png/convert.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

Options usual_options(Gif2PngSettings& settings) {
  return {
      {"--frames", "LIST",
       "these frames in this order, counted from 0: such as 0, 3-9, last-0 or 0,0,5-last",
       [&](Text text) { settings.frames = parse_frames(text); }},
      {"--sheet", "COLUMNS", "all frames in one sprite sheet",
       [&](Text text) { settings.sheet_columns = parse_as<std::uint32_t>(text, 1); }},
      {"-b,--matte", "RRGGBB", "put transparent pixels on this color",
       [&](Text text) { settings.matte = parse_color(text); }},
  };
}

Options file_options(Gif2PngSettings& settings) {
  return {
      {"--format", kFormatNames,
       "default from the output's name; rgba is the bare frames, one after another",
       [&](Text text) {
         settings.format =
             static_cast<Format>(choose(kFormatNames, lower_case(text) == "jpeg" ? "jpg" : text));
       }},
      flag("--raw-frames", "frames as they are stored, not composited", settings.raw_frames),
      effort_option(settings.png.effort, "trade time for the size of PNGs"),
      flag("-r,--recover", "exit with 0 even if the input is damaged", settings.recover),
      flag("--strict", "fail on any departure from the specification", settings.strict),
  };
}

/// Those of Eric Raymond's gif2png that are free here.
Options older_options(Gif2PngSettings& settings, bool& filters) {
  return {
      flag("-d,--delete", "delete each undamaged GIF once its output is on the disk",
           settings.deletes),
      flag("-m,--keep-time", "give the output its GIF's modification time", settings.keeps_time),
      flag("-i,--interlace", "write interlaced PNGs", settings.png.interlaced),
      flag("-g", "mark PNGs as sRGB, with a gamma of 1/2.2", settings.png.marked_srgb),
      {"-O", "", "the same as --effort max", [&](Text) { settings.png.effort = Effort::max; }},
      flag("-w", "convert nothing, and list the GIFs that are no animations",
           settings.lists_stills),
      flag("-1", "with no FILE, convert standard input to standard output; so does -f", filters),
      {"-n,-p,-s,-t", "", "accepted for the older gif2png's scripts, and without effect",
       [](Text) {}},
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
          "still, and an APNG with the same timing for an animation. Scripts for the older program "
          "of this name run, with three differences: -h is help, an animation becomes one APNG and "
          "not cat.p01 and so on, and cat.png is replaced only with --force.",
      .options =
          settings.naming.options("one file, - for standard output, a folder such as out/, or a "
                                  "pattern such as f%03d.png for one file per frame") +
          usual_options(settings) + about(Topic::files, file_options(settings)) +
          about(Topic::older_gif2png, older_options(settings, *filters)),
      .examples = {{"gif2png cat.gif", "Writes cat.png."},
                   {"gif2png cat.gif -o frames/%03d.png", "Writes each frame to a file."},
                   {"gif2png cat.gif --frames last -b fff -o poster.jpg",
                    "Puts the last frame on white."},
                   {"gif2png *.gif -o converted/", "Converts many files into a folder."}},
      .run = [&](const Operands& inputs) { return gif2png(inputs, settings, context); },
      .is_filter =
          [&settings, filters] {
            return (*filters || settings.naming.force) && isatty(STDIN_FILENO) == 0;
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
